<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
  OBJID="fleet-1" TYPE="SIARD2.0 INDEX" PROFILE="http://SIARD2.0.xml">
  <metsHdr CREATEDATE="2016-01-15T10:40:09">
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE"><name>Example Packer</name></agent>
  </metsHdr>
  <fileSec>
    <fileGrp ID="seg_1">
      <file ID="s0.t0.c3.r2" MIMETYPE="binary" SIZE="25" CHECKSUMTYPE="MD5" CHECKSUM="664c4e4693536ac6abb180274223b177">
        <FLocat LOCTYPE="URL" xlink:type="simple"
          xlink:href="file:///fleet_lobseg_1/content/schema0/table0/lob3/record1.bin"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap TYPE="logical" LABEL="parent IP">
    <div><mptr xlink:href="fleet" LOCTYPE="OTHER" OTHERLOCTYPE="OBJID"/></div>
  </structMap>
</mets>
