<?xml version="1.0" encoding="UTF-8"?>
<!-- One table with LOBs, and one with each kind of type. The suites break one thing at a time. -->
<siardArchive xmlns="http://www.bar.admin.ch/xmlns/siard/2/metadata.xsd" version="2.2">
  <dbname>gallery</dbname>
  <dataOwner>Example Town Gallery</dataOwner>
  <dataOriginTimespan>1990-2020</dataOriginTimespan>
  <archivalDate>2024-05-17Z</archivalDate>
  <schemas>
    <schema>
      <name>ART</name>
      <folder>schema0</folder>
      <types>
        <type>
          <name>PRICE</name><category>distinct</category><instantiable>false</instantiable><final>true</final>
          <base>DECIMAL(9,2)</base>
        </type>
        <type>
          <name>FRAME</name><category>udt</category><instantiable>true</instantiable><final>true</final>
          <attributes>
            <attribute><name>WIDTH</name><type>INTEGER</type></attribute>
            <attribute><name>SKETCHES</name><type>BLOB</type><cardinality>2147483647</cardinality></attribute>
          </attributes>
        </type>
      </types>
      <tables>
        <table>
          <name>PICTURE</name>
          <folder>table0</folder>
          <columns>
            <column><name>IMAGE</name><type>BLOB</type></column>
            <column><name>CAPTION</name><type>CLOB</type></column>
          </columns>
          <rows>1</rows>
        </table>
        <table>
          <name>SALE</name>
          <folder>table1</folder>
          <columns>
            <column><name>ID</name><type>INTEGER</type><nullable>false</nullable></column>
            <column><name>DAY</name><type>DATE</type></column>
            <column><name>PAID</name><typeName>PRICE</typeName></column>
            <column><name>TAGS</name><type>NATIONAL CHARACTER VARYING(20)</type><cardinality>3</cardinality></column>
            <column>
              <name>FRAMING</name><typeName>FRAME</typeName>
              <fields><field><name>WIDTH</name></field><field><name>SKETCHES</name></field></fields>
            </column>
          </columns>
          <rows>1</rows>
        </table>
      </tables>
    </schema>
  </schemas>
  <users/>
</siardArchive>
