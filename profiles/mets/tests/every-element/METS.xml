<?xml version="1.0" encoding="UTF-8"?>
<!-- Valid METS 1.12 with every element, and every attribute that has a list of values. -->
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:x="urn:extension" x:any="a">
  <metsHdr CREATEDATE="2024-05-17T10:00:00Z" ADMID="technical rights">
    <agent ROLE="CUSTODIAN" TYPE="ORGANIZATION"><name>Example Port Authority</name><note x:any="a">Archive</note></agent>
    <altRecordID TYPE="LOCAL">17</altRecordID>
    <metsDocumentID>mets-17</metsDocumentID>
  </metsHdr>
  <dmdSec ID="description">
    <mdWrap MDTYPE="DC"><xmlData><x:title ID="file">Calls</x:title></xmlData></mdWrap>
    <mdRef LOCTYPE="URN" MDTYPE="EAD" xlink:href="urn:example:17" xlink:show="none" xlink:actuate="onRequest"/>
  </dmdSec>
  <amdSec>
    <techMD ID="technical"><mdWrap MDTYPE="OTHER"><binData>aGFyYm91cg==</binData></mdWrap></techMD>
    <rightsMD ID="rights"/>
    <sourceMD ID="source"/>
    <digiprovMD ID="provenance"/>
  </amdSec>
  <fileSec>
    <fileGrp VERSDATE="2024-05-17T10:00:00">
      <fileGrp>
        <file ID="file" SEQ="1" SIZE="7" CHECKSUMTYPE="TIGER" DMDID="description">
          <FLocat LOCTYPE="URN" xlink:type="simple" xlink:href="urn:example:file"/>
          <FContent><binData>aGFyYm91cg==</binData></FContent>
          <stream streamType="audio" BETYPE="BYTE" BEGIN="0"/>
          <transformFile TRANSFORMTYPE="decompression" TRANSFORMALGORITHM="zip" TRANSFORMORDER="1" TRANSFORMBEHAVIOR="show"/>
          <file ID="member"/>
        </file>
      </fileGrp>
    </fileGrp>
  </fileSec>
  <structMap>
    <div ID="whole" ORDER="1" xlink:label="whole">
      <mptr LOCTYPE="URN" xlink:href="urn:example:other"/>
      <fptr><par><area FILEID="file" SHAPE="RECT" BETYPE="XPTR" EXTTYPE="TIME"/><seq><area FILEID="member"/></seq></par></fptr>
      <div xlink:label="part"/>
    </div>
  </structMap>
  <structLink>
    <smLink xlink:from="whole" xlink:to="part"/>
    <smLinkGrp ARCLINKORDER="ordered" xlink:type="extended">
      <smLocatorLink xlink:type="locator" xlink:href="#whole" xlink:label="a"/>
      <smLocatorLink xlink:href="#whole" xlink:label="b"/>
      <smArcLink xlink:type="arc" xlink:from="a" xlink:to="b"/>
    </smLinkGrp>
  </structLink>
  <behaviorSec>
    <behaviorSec/>
    <behavior ID="show" STRUCTID="whole"><interfaceDef LOCTYPE="URN"/><mechanism LOCTYPE="URN"/></behavior>
  </behaviorSec>
</mets>
