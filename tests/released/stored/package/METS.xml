<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink" OBJID="package" TYPE="Maps">
  <metsHdr RECORDSTATUS="TEST">
    <agent ROLE="CREATOR"><name>Port Authority</name></agent>
    <agent ROLE="EDITOR"><name>City Archive</name></agent>
  </metsHdr>
  <fileSec>
    <fileGrp ID="group">
      <file ID="notes" SIZE="8" CHECKSUMTYPE="MD5" CHECKSUM="2094b601daac3d68f5aed51d3c20f7cd">
        <FLocat LOCTYPE="URL" xlink:href="data/notes.txt"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap><div ADMID="group notes"/></structMap>
</mets>
