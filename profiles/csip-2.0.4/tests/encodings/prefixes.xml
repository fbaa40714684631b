<?xml version="1.0" encoding="UTF-8"?>
<m:mets xmlns:m="http://www.loc.gov/METS/" xmlns:x="http://www.w3.org/1999/xlink"
  xmlns:c="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
  OBJID="ferry" TYPE="Fähren" c:CONTENTINFORMATIONTYPE="MIXED"
  PROFILE="https://earkcsip.dilcis.eu/profile/E-ARK-CSIP.xml">
  <m:metsHdr CREATEDATE="2024-05-17T10:00:00Z" LASTMODDATE="2024-05-17T10:00:00Z" c:OAISPACKAGETYPE="SIP">
    <m:agent ROLE="CREATOR" TYPE="ORGANIZATION"><m:name>Example Port Authority</m:name></m:agent>
    <m:agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE">
      <m:name>Fähre Packer</m:name>
      <m:note c:NOTETYPE="SOFTWARE VERSION">1.0</m:note>
    </m:agent>
  </m:metsHdr>
  <m:dmdSec ID="dc" CREATED="2024-05-17T10:00:00Z" STATUS="CURRENT">
    <m:mdRef LOCTYPE="URL" x:type="simple" x:href="metadata/descriptive/dc.xml" MDTYPE="DC"
      MIMETYPE="application/xml" SIZE="72" CREATED="2024-05-17T10:00:00Z"
      CHECKSUMTYPE="MD5" CHECKSUM="a3e8026ecbad4237952195c5aaeb8c79"/>
  </m:dmdSec>
  <m:amdSec ID="amd">
    <m:rightsMD ID="licence" STATUS="CURRENT">
      <m:mdRef LOCTYPE="URL" x:type="simple" x:href="metadata/rights/licence.txt" MDTYPE="OTHER"
        MIMETYPE="text/plain" SIZE="13" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="b5417fb71652e09013a6ac50badc4d33"/>
    </m:rightsMD>
    <m:digiprovMD ID="premis" STATUS="CURRENT">
      <m:mdRef LOCTYPE="URL" x:type="simple" x:href="metadata/preservation/premis.xml" MDTYPE="PREMIS"
        MIMETYPE="application/xml" SIZE="61" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="07fec4185da4cd73b7769a10df7c0c41"/>
    </m:digiprovMD>
  </m:amdSec>
  <m:fileSec ID="files">
    <m:fileGrp ID="docs" USE="Documentation">
      <m:file ID="docs-file" MIMETYPE="text/plain" SIZE="47" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="4edf2931c3812bfb00198e826399aba4">
        <m:FLocat LOCTYPE="URL" x:type="simple" x:href="documentation/about.txt"/>
      </m:file>
    </m:fileGrp>
    <m:fileGrp ID="schemas" USE="Schemas">
      <m:file ID="schemas-file" MIMETYPE="application/xml" SIZE="86" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="2309e9535c8e9d476fa4e08ea2b3fc05">
        <m:FLocat LOCTYPE="URL" x:type="simple" x:href="schemas/timetable.xsd"/>
      </m:file>
    </m:fileGrp>
    <m:fileGrp ID="rep1" USE="Representations/rep1" c:CONTENTINFORMATIONTYPE="MIXED">
      <m:file ID="rep1-file" MIMETYPE="application/xml" SIZE="2049" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="ad952c037ca0882be3edc1cbae923196">
        <m:FLocat LOCTYPE="URL" x:type="simple" x:href="representations/rep1/METS.xml"/>
      </m:file>
    </m:fileGrp>
  </m:fileSec>
  <m:structMap ID="map" TYPE="PHYSICAL" LABEL="CSIP">
    <m:div ID="main-div" LABEL="ferry">
      <m:div ID="metadata-div" LABEL="Metadata" DMDID="dc" ADMID="licence premis"/>
      <m:div ID="docs-div" LABEL="Documentation"><m:fptr FILEID="docs"/></m:div>
      <m:div ID="schemas-div" LABEL="Schemas"><m:fptr FILEID="schemas"/></m:div>
      <m:div ID="rep1-div" LABEL="Representations/rep1">
        <m:mptr LOCTYPE="URL" x:type="simple" x:href="representations/rep1/METS.xml" x:title="rep1"/>
      </m:div>
    </m:div>
  </m:structMap>
</m:mets>
