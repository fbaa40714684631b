<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"
  OBJID="rep1" TYPE="Timetables">
  <fileSec>
    <fileGrp USE="data">
      <file ID="timetable" MIMETYPE="text/csv" CREATED="2016-01-15T10:40:09"
        SIZE="31" CHECKSUMTYPE="MD5" CHECKSUM="827abeeb4edf75dd82ab3fbba34d8b2d">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="file://data/timetable.csv"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap><div LABEL="data"><fptr FILEID="timetable"/></div></structMap>
</mets>
