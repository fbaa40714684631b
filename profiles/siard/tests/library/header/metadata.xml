<?xml version="1.0" encoding="UTF-8"?>
<!-- Describes one of each thing that SIARD 2.2 knows. The suites break one thing at a time. -->
<siardArchive xmlns="http://www.bar.admin.ch/xmlns/siard/2/metadata.xsd" version="2.2">
  <dbname>library</dbname>
  <dataOwner>Example Town Library</dataOwner>
  <dataOriginTimespan>1990-2020</dataOriginTimespan>
  <archivalDate>2024-05-17Z</archivalDate>
  <schemas>
    <schema>
      <name>COMMON</name>
      <folder>schema0</folder>
      <types>
        <type>
          <name>ISBN</name><category>distinct</category><instantiable>false</instantiable><final>true</final>
          <base>CHAR(13)</base>
        </type>
        <type>
          <name>PLACE</name><category>udt</category><instantiable>true</instantiable><final>false</final>
          <attributes>
            <attribute><name>TOWN</name><type>VARCHAR(40)</type><nullable>true</nullable></attribute>
            <attribute><name>GUIDES</name><typeName>ISBN</typeName><cardinality>3</cardinality></attribute>
          </attributes>
        </type>
        <type>
          <name>ADDRESS</name><category>udt</category><underType>PLACE</underType>
          <instantiable>true</instantiable><final>true</final>
        </type>
      </types>
    </schema>
    <schema>
      <name>STOCK</name>
      <folder>schema1</folder>
      <tables>
        <table>
          <name>AUTHOR</name>
          <folder>table0</folder>
          <columns>
            <column><name>ID</name><type>INTEGER</type><nullable>false</nullable></column>
            <column><name>FULL NAME</name><type>NATIONAL CHARACTER VARYING (80)</type></column>
            <column>
              <name>HOME</name><typeSchema>COMMON</typeSchema><typeName>PLACE</typeName>
              <fields><field><name>TOWN</name></field><field><name>GUIDES</name></field></fields>
            </column>
          </columns>
          <primaryKey><name>PK</name><column>ID</column></primaryKey>
          <candidateKeys><candidateKey><name>UK_NAME</name><column>FULL NAME</column></candidateKey></candidateKeys>
          <rows>0</rows>
        </table>
        <table>
          <name>BOOK</name>
          <folder>table1</folder>
          <columns>
            <column><name>ID</name><type>INTEGER</type><nullable>false</nullable></column>
            <column><name>AUTHOR_ID</name><type>BIGINT</type></column>
            <column><name>PRICES</name><type>DECIMAL(9, 2)</type><cardinality>2147483647</cardinality></column>
          </columns>
          <primaryKey><name>PK</name><column>ID</column></primaryKey>
          <foreignKeys>
            <foreignKey>
              <name>FK_AUTHOR</name><referencedSchema>STOCK</referencedSchema><referencedTable>AUTHOR</referencedTable>
              <reference><column>AUTHOR_ID</column><referenced>ID</referenced></reference>
              <matchType>SIMPLE</matchType><deleteAction>SET NULL</deleteAction>
            </foreignKey>
          </foreignKeys>
          <checkConstraints>
            <checkConstraint><name>POSITIVE</name><condition>ID > 0</condition></checkConstraint>
          </checkConstraints>
          <triggers>
            <trigger>
              <name>LOG</name><actionTime>INSTEAD OF</actionTime><triggerEvent>DELETE</triggerEvent>
              <triggeredAction>CALL WITHDRAW(OLD.ID)</triggeredAction>
            </trigger>
          </triggers>
          <rows>0</rows>
        </table>
      </tables>
      <views>
        <view>
          <name>CATALOGUE</name>
          <columns><column><name>CODE</name><typeSchema>COMMON</typeSchema><typeName>ISBN</typeName></column></columns>
          <rows>0</rows>
        </view>
      </views>
      <routines>
        <routine>
          <specificName>WITHDRAW_1</specificName><name>WITHDRAW</name>
          <parameters>
            <parameter><name>IDS</name><mode>IN</mode><type>INTEGER</type><cardinality>10</cardinality></parameter>
            <parameter><name>CODE</name><mode>OUT</mode><typeSchema>COMMON</typeSchema><typeName>ISBN</typeName></parameter>
          </parameters>
        </routine>
      </routines>
    </schema>
  </schemas>
  <users><user><name>DESK</name></user></users>
  <roles><role><name>READER</name><admin/></role></roles>
  <privileges>
    <privilege><type>SELECT</type><grantor>DESK</grantor><grantee>PUBLIC</grantee><option>GRANT</option></privilege>
  </privileges>
</siardArchive>
