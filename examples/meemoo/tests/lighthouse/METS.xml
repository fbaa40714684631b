<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
  xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
  OBJID="lighthouse" TYPE="Still image" PROFILE="https://earksip.dilcis.eu/profile/E-ARK-SIP.xml"
  csip:CONTENTINFORMATIONTYPE="OTHER" csip:OTHERCONTENTINFORMATIONTYPE="https://data.hetarchief.be/id/sip/2.1/basic">
  <metsHdr CREATEDATE="2024-05-17T10:00:00Z" csip:OAISPACKAGETYPE="SIP">
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE">
      <name>Example Packer</name>
      <note csip:NOTETYPE="SOFTWARE VERSION">1.0</note>
    </agent>
    <agent ROLE="ARCHIVIST" TYPE="ORGANIZATION">
      <name>Example Port Authority</name>
      <note csip:NOTETYPE="IDENTIFICATIONCODE">OR-example</note>
    </agent>
    <agent ROLE="CREATOR" TYPE="ORGANIZATION">
      <name>Example Port Authority</name>
      <note csip:NOTETYPE="IDENTIFICATIONCODE">OR-example</note>
    </agent>
  </metsHdr>
  <dmdSec ID="dc" CREATED="2024-05-17T10:00:00Z" STATUS="CURRENT">
    <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/descriptive/dc+schema.xml" MDTYPE="OTHER"
      OTHERMDTYPE="DC+SCHEMA" MIMETYPE="text/xml" SIZE="1841" CREATED="2024-05-17T10:00:00Z"
      CHECKSUMTYPE="MD5" CHECKSUM="3409bd3d1960e36e6eddc981ea732d9f"/>
  </dmdSec>
  <amdSec>
    <digiprovMD ID="premis" STATUS="CURRENT">
      <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/preservation/premis.xml" MDTYPE="PREMIS"
        MIMETYPE="text/xml" SIZE="711" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="99a8acdd0c814b5a2acd874738e1a51a"/>
    </digiprovMD>
  </amdSec>
  <fileSec ID="files">
    <fileGrp ID="group" USE="Representations/scan" csip:CONTENTINFORMATIONTYPE="MIXED">
      <file ID="file" MIMETYPE="text/xml" SIZE="1579" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="3607e3068cc7062e51ed05ac139262b2">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="representations/scan/METS.xml"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap ID="map" TYPE="PHYSICAL" LABEL="CSIP">
    <div ID="main" LABEL="lighthouse">
      <div ID="metadata" LABEL="Metadata" ADMID="premis" DMDID="dc"/>
      <div ID="content" LABEL="Representations/scan">
        <mptr LOCTYPE="URL" xlink:type="simple" xlink:href="representations/scan/METS.xml" xlink:title="group"/>
      </div>
    </div>
  </structMap>
</mets>
