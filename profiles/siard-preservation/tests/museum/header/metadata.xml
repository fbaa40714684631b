<?xml version="1.0" encoding="UTF-8"?>
<!-- The suites judge only this profile's rules, so the digest is made up and the tables have no XSD. -->
<siardArchive xmlns="http://www.bar.admin.ch/xmlns/siard/2/metadata.xsd" version="2.2">
  <dbname>museum</dbname>
  <dataOwner>Example Town Museum</dataOwner>
  <dataOriginTimespan>1990-2020</dataOriginTimespan>
  <archivalDate>2024-05-17Z</archivalDate>
  <messageDigest><digestType>MD5</digestType><digest>00112233445566778899AABBCCDDEEFF</digest></messageDigest>
  <schemas>
    <schema>
      <name>HOUSE</name>
      <folder>schema0</folder>
      <tables>
        <table>
          <name>EXHIBIT</name>
          <folder>table0</folder>
          <description>One row for each thing on show</description>
          <columns>
            <column><name>ID</name><type>INTEGER</type><description>Inventory number</description></column>
            <column><name>ROOM</name><type>CHAR(4)</type><description>Where it stands</description></column>
            <column><name>LABEL</name><type>CLOB</type><description>The text beside it</description></column>
            <column><name>PHOTO</name><type>BLOB</type><description>A picture of it</description></column>
            <column>
              <name>SIZES</name><type>REAL</type><cardinality>3</cardinality>
              <description>Width, depth and height in metres</description>
            </column>
          </columns>
          <primaryKey><name>PK</name><column>ID</column></primaryKey>
          <rows>2</rows>
        </table>
        <table>
          <name>VISIT</name>
          <folder>table1</folder>
          <description>One row for each guided visit to an exhibit</description>
          <columns>
            <column><name>EXHIBIT</name><type>INTEGER</type><description>What was shown</description></column>
            <column><name>DAY</name><type>DATE</type><description>When</description></column>
            <column><name>FEE</name><type>DECIMAL(5,2)</type><description>In euros</description></column>
            <column><name>TICKET</name><type>VARCHAR(9)</type><description>If one was sold</description></column>
          </columns>
          <foreignKeys>
            <foreignKey>
              <name>FK</name><referencedSchema>HOUSE</referencedSchema><referencedTable>EXHIBIT</referencedTable>
              <reference><column>EXHIBIT</column><referenced>ID</referenced></reference>
            </foreignKey>
          </foreignKeys>
          <candidateKeys><candidateKey><name>UK</name><column>TICKET</column></candidateKey></candidateKeys>
          <rows>4</rows>
        </table>
      </tables>
    </schema>
  </schemas>
  <users/>
</siardArchive>
