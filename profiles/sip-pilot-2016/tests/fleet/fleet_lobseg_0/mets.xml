<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
  OBJID="fleet-0" TYPE="SIARD2.0 INDEX" PROFILE="http://SIARD2.0.xml">
  <metsHdr CREATEDATE="2016-01-15T10:40:09">
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE"><name>Example Packer</name></agent>
  </metsHdr>
  <fileSec>
    <fileGrp ID="seg_0">
      <file ID="s0.t0.c3.r1" MIMETYPE="binary" SIZE="28" CHECKSUMTYPE="MD5" CHECKSUM="cab2af2ee110eed5d3e013d6b5c2a893">
        <FLocat LOCTYPE="URL" xlink:type="simple"
          xlink:href="file:///fleet_lobseg_0/content/schema0/table0/lob3/record0.bin"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap TYPE="logical" LABEL="parent IP">
    <div><mptr xlink:href="fleet" LOCTYPE="OTHER" OTHERLOCTYPE="OBJID"/></div>
  </structMap>
</mets>
