<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
  xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
  OBJID="rep1" TYPE="Datasets" csip:CONTENTINFORMATIONTYPE="MIXED"
  PROFILE="https://earkcsip.dilcis.eu/profile/E-ARK-CSIP.xml">
  <metsHdr CREATEDATE="2024-05-17T10:00:00Z" LASTMODDATE="2024-05-17T10:00:00Z" csip:OAISPACKAGETYPE="SIP">
    <agent ROLE="CREATOR" TYPE="ORGANIZATION"><name>Example Port Authority</name></agent>
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE">
      <name>Example Packer</name>
      <note csip:NOTETYPE="SOFTWARE VERSION">1.0</note>
    </agent>
  </metsHdr>
  <dmdSec ID="dc" CREATED="2024-05-17T10:00:00Z" STATUS="CURRENT">
    <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/descriptive/dc.xml" MDTYPE="DC"
      MIMETYPE="application/xml" SIZE="72" CREATED="2024-05-17T10:00:00Z"
      CHECKSUMTYPE="MD5" CHECKSUM="a3e8026ecbad4237952195c5aaeb8c79"/>
  </dmdSec>
  <amdSec ID="amd">
    <digiprovMD ID="premis" STATUS="CURRENT">
      <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/preservation/premis.xml" MDTYPE="PREMIS"
        MIMETYPE="application/xml" SIZE="61" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="07fec4185da4cd73b7769a10df7c0c41"/>
    </digiprovMD>
  </amdSec>
  <fileSec ID="files">
    <fileGrp ID="content" USE="Representations/rep1/data" csip:CONTENTINFORMATIONTYPE="MIXED">
      <file ID="content-file" MIMETYPE="text/csv" SIZE="30" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="1add1b5330e4af480762ce67124fc1fb">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="data/timetable.csv"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap ID="map" TYPE="PHYSICAL" LABEL="CSIP">
    <div ID="main-div" LABEL="rep1">
      <div ID="metadata-div" LABEL="Metadata" DMDID="dc" ADMID="premis"/>
      <div ID="content-div" LABEL="Representations"><fptr FILEID="content"/></div>
    </div>
  </structMap>
</mets>
