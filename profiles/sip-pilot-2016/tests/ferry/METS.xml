<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
  OBJID="UUID:7c1e5a52-3b0d-4f6e-9a41-d2f08b6c7e13" TYPE="SIP:SFSB" PROFILE="http://www.ra.ee/METS/v02/METS.xml">
  <metsHdr CREATEDATE="2016-01-15T10:40:09">
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE"><name>Example Packer</name></agent>
    <agent ROLE="ARCHIVIST" TYPE="ORGANIZATION"><name>Example Ferry Office</name><note>ORG:2</note></agent>
    <agent ROLE="CREATOR" TYPE="ORGANIZATION"><name>Example Port Authority</name></agent>
    <agent ROLE="PRESERVATION" TYPE="ORGANIZATION"><name>Example City Archive</name></agent>
    <altRecordID TYPE="SUBMISSIONAGREEMENT">SA-2016-1</altRecordID>
  </metsHdr>
  <dmdSec ID="ead">
    <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="file:metadata/descriptive/ead.xml" MDTYPE="EAD"
      SIZE="38" CHECKSUMTYPE="MD5" CHECKSUM="776ce57fc6714fdf3371839fce976448"/>
  </dmdSec>
  <amdSec>
    <digiprovMD ID="premis">
      <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="file:metadata/preservation/premis.xml" MDTYPE="PREMIS"/>
    </digiprovMD>
  </amdSec>
  <fileSec>
    <fileGrp USE="E-ARK files root">
      <file ID="rep1" MIMETYPE="application/xml" CREATED="2016-01-15T10:40:09"
        SIZE="568" CHECKSUMTYPE="MD5" CHECKSUM="91657a050269bc155b03cc84f9113270">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="file:///representations/rep1/METS.xml"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap TYPE="physical" LABEL="E-ARK structural map">
    <div LABEL="ferry">
      <div LABEL="representations/rep1">
        <mptr LOCTYPE="URL" xlink:type="simple" xlink:href="file://representations/rep1/METS.xml"/>
      </div>
    </div>
  </structMap>
</mets>
