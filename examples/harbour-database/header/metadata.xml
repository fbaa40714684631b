<?xml version="1.0" encoding="UTF-8"?>
<siardArchive xmlns="http://www.bar.admin.ch/xmlns/siard/2/metadata.xsd" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
              xsi:schemaLocation="http://www.bar.admin.ch/xmlns/siard/2/metadata.xsd metadata.xsd" version="2.2">
  <dbname>harbour</dbname>
  <description>The harbour office's record of which ships called and what they paid. All data is made up.</description>
  <dataOwner>Example Port Authority</dataOwner>
  <dataOriginTimespan>2003-2020</dataOriginTimespan>
  <lobFolder>./harbour_lobs/</lobFolder>
  <archivalDate>2024-05-17Z</archivalDate>
  <schemas>
    <schema>
      <name>PORT</name>
      <folder>schema0</folder>
      <description>Ships and their calls</description>
      <tables>
        <table>
          <name>VESSEL</name>
          <folder>table0</folder>
          <description>Ships known to the harbour office</description>
          <columns>
            <column>
              <name>ID</name>
              <type>INTEGER</type>
              <nullable>false</nullable>
              <description>Number given at first registration</description>
            </column>
            <column>
              <name>NAME</name>
              <type>VARCHAR(40)</type>
              <nullable>false</nullable>
              <description>Name painted on the hull</description>
            </column>
            <column>
              <name>PHOTO</name>
              <lobFolder>s0_t0_c3/</lobFolder>
              <type>BLOB</type>
              <nullable>true</nullable>
              <description>Side view, as a PNG image</description>
            </column>
          </columns>
          <primaryKey>
            <name>PK_VESSEL</name>
            <description>No registration number is used twice</description>
            <column>ID</column>
          </primaryKey>
          <rows>3</rows>
        </table>
        <table>
          <name>ARRIVAL</name>
          <folder>table1</folder>
          <description>Calls at the harbour</description>
          <columns>
            <column>
              <name>ID</name>
              <type>BIGINT</type>
              <nullable>false</nullable>
              <description>Number of the entry in the log</description>
            </column>
            <column>
              <name>VESSEL_ID</name>
              <type>INTEGER</type>
              <nullable>false</nullable>
              <description>Registration number of the ship</description>
            </column>
            <column>
              <name>DAY</name>
              <type>DATE</type>
              <nullable>false</nullable>
              <description>When the ship was moored</description>
            </column>
            <column>
              <name>FEE</name>
              <type>DECIMAL(9,2)</type>
              <nullable>true</nullable>
              <description>Harbour dues in euros; NULL if they were waived</description>
            </column>
            <column>
              <name>REMARK</name>
              <type>VARCHAR(80)</type>
              <nullable>true</nullable>
              <description>Free note by the officer on duty</description>
            </column>
          </columns>
          <primaryKey>
            <name>PK_ARRIVAL</name>
            <description>Entries are numbered as they are made</description>
            <column>ID</column>
          </primaryKey>
          <foreignKeys>
            <foreignKey>
              <name>FK_VESSEL</name>
              <referencedSchema>PORT</referencedSchema>
              <referencedTable>VESSEL</referencedTable>
              <reference>
                <column>VESSEL_ID</column>
                <referenced>ID</referenced>
              </reference>
              <description>Only a registered ship can call</description>
            </foreignKey>
          </foreignKeys>
          <rows>8</rows>
        </table>
      </tables>
    </schema>
  </schemas>
  <users>
    <user>
      <name>ARCHIVE</name>
    </user>
  </users>
</siardArchive>
