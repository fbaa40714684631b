<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/"
      xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
      xmlns:xlink="http://www.w3.org/1999/xlink"
      OBJID="harbour"
      LABEL="Ships and calls at Example Port"
      TYPE="Databases"
      csip:CONTENTINFORMATIONTYPE="citssiard_v1_0"
      PROFILE="https://citssiard.dilcis.eu/profile/E-ARK-SIARD-ROOT.xml">
  <metsHdr CREATEDATE="2024-05-17T10:00:00Z" LASTMODDATE="2024-05-17T10:00:00Z" RECORDSTATUS="NEW"
           csip:OAISPACKAGETYPE="SIP">
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE">
      <name>Example Packager</name>
      <note csip:NOTETYPE="SOFTWARE VERSION">1.0</note>
    </agent>
    <agent ROLE="CREATOR" TYPE="ORGANIZATION">
      <name>Example Port Authority</name>
      <note csip:NOTETYPE="IDENTIFICATIONCODE">ORG:1</note>
    </agent>
    <altRecordID TYPE="SUBMISSIONAGREEMENT">SA-2024-17</altRecordID>
  </metsHdr>
  <dmdSec ID="ip-dmd" CREATED="2024-05-17T10:00:00Z" STATUS="CURRENT">
    <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/descriptive/dc.xml"
           MDTYPE="DC" MIMETYPE="application/xml" SIZE="304" CREATED="2024-05-17T10:00:00Z"
           CHECKSUMTYPE="SHA-256" CHECKSUM="5e2244709264e1aab13eae641fa36d70e6e2b79ac1f9f35413cb1841d8bf45f0"/>
  </dmdSec>
  <amdSec>
    <digiprovMD ID="ip-premis" STATUS="CURRENT">
      <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/preservation/premis.xml"
             MDTYPE="PREMIS" MDTYPEVERSION="3.0" MIMETYPE="application/xml" SIZE="381" CREATED="2024-05-17T10:00:00Z"
             CHECKSUMTYPE="SHA-256" CHECKSUM="52fd8b7e94db50ff9b34fc59fdf03c3b86ae451fa0bcadd704ae2750f7ccb24c"/>
    </digiprovMD>
  </amdSec>
  <fileSec ID="ip-files">
    <fileGrp ID="ip-documentation" USE="Documentation">
      <file ID="ip-documentation-0" MIMETYPE="image/png" SIZE="328" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="e96a144e41bee147272d78b175b6b7f23b0c04b9d06aab05579087d7dc811487">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="documentation/database_diagrams/Archived_harbour.png"/>
      </file>
      <file ID="ip-documentation-1" MIMETYPE="image/png" SIZE="424" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="6c25cedfeccc55d51d2b2a407809748689e02e89002bdffa526c298f96309839">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="documentation/database_diagrams/Original_harbour.png"/>
      </file>
      <file ID="ip-documentation-2" MIMETYPE="text/plain" SIZE="379" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="a683a2790fbaf5852b713c6af9813c19ca0c8df4187b13bb411193e1e49d7eff">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="documentation/submission_agreement.txt"/>
      </file>
    </fileGrp>
    <fileGrp ID="ip-schemas" USE="Schemas">
      <file ID="ip-schemas-0" MIMETYPE="application/xml" SIZE="492" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="5f3df09aeb56de3b5654f2fa59883e35c89e7affc3604804aa70d7ad3eb325d7">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="schemas/description.xsd"/>
      </file>
    </fileGrp>
    <fileGrp ID="ip-rep1" USE="Representations/rep1"
             csip:CONTENTINFORMATIONTYPE="citssiard_v1_0" csip:OTHERCONTENTINFORMATIONTYPE="SIARD_2.2">
      <file ID="ip-rep1-0" MIMETYPE="application/xml" SIZE="4732" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="d11043bc7b09cdb6d3191057d50ef46fef01b72c9a568a6c5a4209325d06f782">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="representations/rep1/METS.xml"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap ID="ip-map" TYPE="PHYSICAL" LABEL="CSIP">
    <div ID="ip-div" LABEL="harbour">
      <div ID="ip-div-metadata" LABEL="Metadata" DMDID="ip-dmd" ADMID="ip-premis"/>
      <div ID="ip-div-documentation" LABEL="Documentation">
        <fptr FILEID="ip-documentation"/>
      </div>
      <div ID="ip-div-schemas" LABEL="Schemas">
        <fptr FILEID="ip-schemas"/>
      </div>
      <div ID="ip-div-rep1" LABEL="Representations/rep1">
        <mptr LOCTYPE="URL" xlink:type="simple" xlink:href="representations/rep1/METS.xml" xlink:title="ip-rep1"/>
      </div>
    </div>
  </structMap>
</mets>
