<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/"
      xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
      xmlns:xlink="http://www.w3.org/1999/xlink"
      OBJID="rep1"
      LABEL="Ships and calls, as a SIARD file"
      TYPE="Databases"
      csip:CONTENTINFORMATIONTYPE="citssiard_v1_0"
      csip:OTHERCONTENTINFORMATIONTYPE="SIARD_2.2"
      PROFILE="https://citssiard.dilcis.eu/profile/E-ARK-SIARD-REPRESENTATION.xml">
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
  <dmdSec ID="rep1-dmd" CREATED="2024-05-17T10:00:00Z" STATUS="CURRENT">
    <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/descriptive/dc.xml"
           MDTYPE="DC" MIMETYPE="application/xml" SIZE="305" CREATED="2024-05-17T10:00:00Z"
           CHECKSUMTYPE="SHA-256" CHECKSUM="c21d0a9d8ba86e5b0b32f5e5edb8348421fef5453c4111be58987bf050ba62de"/>
  </dmdSec>
  <amdSec>
    <digiprovMD ID="rep1-premis" STATUS="CURRENT">
      <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/preservation/premis.xml"
             MDTYPE="PREMIS" MDTYPEVERSION="3.0" MIMETYPE="application/xml" SIZE="374" CREATED="2024-05-17T10:00:00Z"
             CHECKSUMTYPE="SHA-256" CHECKSUM="c1bbaa27570f54d14b6fc224083838b4f8a266432bf2314562ee930365d07fdb"/>
    </digiprovMD>
  </amdSec>
  <fileSec ID="rep1-files">
    <fileGrp ID="rep1-documentation" USE="Documentation">
      <file ID="rep1-documentation-0" MIMETYPE="text/plain" SIZE="123" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="93d953d2c5f7bea5e5f6e75c090fbd4296905b04ab85d01461d704e39b83fd34">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="documentation/validation_report.txt"/>
      </file>
    </fileGrp>
    <fileGrp ID="rep1-schemas" USE="Schemas">
      <file ID="rep1-schemas-0" MIMETYPE="application/xml" SIZE="492" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="5f3df09aeb56de3b5654f2fa59883e35c89e7affc3604804aa70d7ad3eb325d7">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="schemas/description.xsd"/>
      </file>
    </fileGrp>
    <fileGrp ID="rep1-data" USE="data"
             csip:CONTENTINFORMATIONTYPE="citssiard_v1_0" csip:OTHERCONTENTINFORMATIONTYPE="SIARD_2.2">
      <file ID="rep1-data-0" MIMETYPE="application/octet-stream" SIZE="4161" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="875bc9311e343b467aa3276175c09c3dd20dc121eb98256394b55cbd9649c6ec"
            csip:OTHERCONTENTINFORMATIONTYPE="SIARD_2.2">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="data/harbour.siard"/>
      </file>
      <file ID="rep1-data-1" MIMETYPE="application/octet-stream" SIZE="118" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="a72f50b224c8ffec27be464e3f2e0e6e7489901db1404bbaffdc4536cbefc589">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r1.bin"/>
      </file>
      <file ID="rep1-data-2" MIMETYPE="application/octet-stream" SIZE="118" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="787945815d7866dfd025e0fdd7ce6d447bff5f56a617d78635a29b88b115b09d">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r2.bin"/>
      </file>
      <file ID="rep1-data-3" MIMETYPE="application/octet-stream" SIZE="116" CREATED="2024-05-17T10:00:00Z"
            CHECKSUMTYPE="SHA-256" CHECKSUM="6b7ea83d744cb0ae5d326595bbe14f380293a6c70b337c92c67c7efe5e52faa9">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="data/harbour_lobs/s0_t0_c3/seg_0/t0_c3_r3.bin"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap ID="rep1-map" TYPE="PHYSICAL" LABEL="CSIP">
    <div ID="rep1-div" LABEL="rep1">
      <div ID="rep1-div-metadata" LABEL="Metadata" DMDID="rep1-dmd" ADMID="rep1-premis"/>
      <div ID="rep1-div-documentation" LABEL="Documentation">
        <fptr FILEID="rep1-documentation"/>
      </div>
      <div ID="rep1-div-schemas" LABEL="Schemas">
        <fptr FILEID="rep1-schemas"/>
      </div>
      <div ID="rep1-div-data" LABEL="Representations">
        <fptr FILEID="rep1-data"/>
      </div>
    </div>
  </structMap>
</mets>
