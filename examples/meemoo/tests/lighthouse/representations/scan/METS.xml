<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
  xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
  OBJID="scan" TYPE="Still image" PROFILE="https://earksip.dilcis.eu/profile/E-ARK-SIP.xml"
  csip:CONTENTINFORMATIONTYPE="OTHER" csip:OTHERCONTENTINFORMATIONTYPE="https://data.hetarchief.be/id/sip/2.1/basic">
  <metsHdr CREATEDATE="2024-05-17T10:00:00Z" csip:OAISPACKAGETYPE="SIP">
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE">
      <name>Example Packer</name>
      <note csip:NOTETYPE="SOFTWARE VERSION">1.0</note>
    </agent>
  </metsHdr>
  <amdSec>
    <digiprovMD ID="premis" STATUS="CURRENT">
      <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/preservation/premis.xml" MDTYPE="PREMIS"
        MIMETYPE="text/xml" SIZE="2112" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="7ac42973e38a68a597a86aa2f9ce0729"/>
    </digiprovMD>
  </amdSec>
  <fileSec ID="files">
    <fileGrp ID="group" USE="data" csip:CONTENTINFORMATIONTYPE="MIXED">
      <file ID="file" MIMETYPE="image/svg+xml" SIZE="75" CREATED="2024-05-17T10:00:00Z"
        CHECKSUMTYPE="MD5" CHECKSUM="0132db0615c8be2712aee206904fcd5f">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="data/lighthouse.svg"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap ID="map" TYPE="PHYSICAL" LABEL="CSIP">
    <div ID="main" LABEL="scan">
      <div ID="metadata" LABEL="Metadata" ADMID="premis"/>
      <div ID="content" LABEL="Representations"><fptr FILEID="group"/></div>
    </div>
  </structMap>
</mets>
