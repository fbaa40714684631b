<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
  xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
  OBJID="ferry" TYPE="Fähren" csip:CONTENTINFORMATIONTYPE="MIXED"
  PROFILE="https://earkcsip.dilcis.eu/profile/E-ARK-CSIP.xml">
  <metsHdr CREATEDATE="2024-05-17T10:00:00Z" LASTMODDATE="2024-05-17T10:00:00Z" csip:OAISPACKAGETYPE="SIP">
    <agent ROLE="CREATOR" TYPE="ORGANIZATION"><name>Example Port Authority</name></agent>
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE">
      <name>Fähre Packer</name>
      <note csip:NOTETYPE="SOFTWARE VERSION">1.0</note>
    </agent>
  </metsHdr>
  <dmdSec ID="dc" CREATED="2024-05-17T10:00:00Z" STATUS="CURRENT">
    <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/descriptive/dc.xml" MDTYPE="DC"
      MIMETYPE="application/xml" SIZE="72" CREATED="2024-05-17T10:00:00Z"
      CHECKSUMTYPE="MD5" CHECKSUM="a3e8026ecbad4237952195c5aaeb8c79"/>
  </dmdSec>
  <amdSec ID="amd">
    <rightsMD ID="licence" STATUS="CURRENT">
      <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/rights/licence.txt" MDTYPE="OTHER"
        MIMETYPE="text/plain" SIZE="13" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="b5417fb71652e09013a6ac50badc4d33"/>
    </rightsMD>
    <digiprovMD ID="premis" STATUS="CURRENT">
      <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/preservation/premis.xml" MDTYPE="PREMIS"
        MIMETYPE="application/xml" SIZE="61" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="07fec4185da4cd73b7769a10df7c0c41"/>
    </digiprovMD>
  </amdSec>
  <fileSec ID="files">
    <fileGrp ID="docs" USE="Documentation">
      <file ID="docs-file" MIMETYPE="text/plain" SIZE="47" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="4edf2931c3812bfb00198e826399aba4">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="documentation/about.txt"/>
      </file>
    </fileGrp>
    <fileGrp ID="schemas" USE="Schemas">
      <file ID="schemas-file" MIMETYPE="application/xml" SIZE="86" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="2309e9535c8e9d476fa4e08ea2b3fc05">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="schemas/timetable.xsd"/>
      </file>
    </fileGrp>
    <fileGrp ID="rep1" USE="Representations/rep1" csip:CONTENTINFORMATIONTYPE="MIXED">
      <file ID="rep1-file" MIMETYPE="application/xml" SIZE="2049" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="ad952c037ca0882be3edc1cbae923196">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="representations/rep1/METS.xml"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap ID="map" TYPE="PHYSICAL" LABEL="CSIP">
    <div ID="main-div" LABEL="ferry">
      <div ID="metadata-div" LABEL="Metadata" DMDID="dc" ADMID="licence premis"/>
      <div ID="docs-div" LABEL="Documentation"><fptr FILEID="docs"/></div>
      <div ID="schemas-div" LABEL="Schemas"><fptr FILEID="schemas"/></div>
      <div ID="rep1-div" LABEL="Representations/rep1">
        <mptr LOCTYPE="URL" xlink:type="simple" xlink:href="representations/rep1/METS.xml" xlink:title="rep1"/>
      </div>
    </div>
  </structMap>
</mets>
