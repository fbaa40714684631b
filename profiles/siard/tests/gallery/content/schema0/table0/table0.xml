<?xml version="1.0" encoding="UTF-8"?>
<table xmlns="http://www.bar.admin.ch/xmlns/siard/2/table.xsd">
  <row>
    <c1 file="content/schema0/table0/lob1/record0.bin" length="3" digestType="MD5" digest="900150983cd24fb0d6963f7d28e17f72"/>
    <c2>Harbour at dusk</c2>
  </row>
</table>
