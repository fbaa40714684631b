<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
  OBJID="fleet" TYPE="SIARD2.0 INDEX" PROFILE="http://SIARD2.0.xml">
  <metsHdr CREATEDATE="2016-01-15T10:40:09">
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE"><name>Example Packer</name></agent>
  </metsHdr>
  <fileSec>
    <fileGrp>
      <fileGrp>
        <file ID="database" MIMETYPE="OTHER/SIARD" CHECKSUMTYPE="MD5" CHECKSUM="d472072f72f5e7c501fe6d7bd8e2a6ad">
          <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="file:///fleet.siard"/>
          <transformFile TRANSFORMALGORITHM="ZIP64" TRANSFORMORDER="1" TRANSFORMTYPE="decompression"/>
        </file>
      </fileGrp>
      <fileGrp USE="child IP">
        <file ID="fleet-0" MIMETYPE="xml/mets" CHECKSUMTYPE="MD5" CHECKSUM="59f3f53cf7ab1ac8f25ecf1ec90a89be">
          <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="file:///fleet_lobseg_0/mets.xml"/>
        </file>
        <file ID="fleet-1" MIMETYPE="xml/mets" CHECKSUMTYPE="MD5" CHECKSUM="6dbe14b0c815236c58c566fc077da171">
          <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="file:///fleet_lobseg_1/mets.xml"/>
        </file>
      </fileGrp>
    </fileGrp>
  </fileSec>
  <structMap TYPE="PHYSICAL">
    <div LABEL="SIARD files">
      <div LABEL="SIARD central file"><fptr FILEID="database"/></div>
      <div LABEL="child IP"><mptr xlink:href="fleet-0" LOCTYPE="OTHER" OTHERLOCTYPE="OBJID"/></div>
      <div LABEL="child IP"><mptr xlink:href="fleet-1" LOCTYPE="OTHER" OTHERLOCTYPE="OBJID"/></div>
    </div>
  </structMap>
</mets>
