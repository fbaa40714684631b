<?xml version="1.0" encoding="UTF-8"?>
<table xmlns="urn:example:entry" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="2.1">
  <row><c1>1</c1><c2>A\u005C\u0020å</c2><c3>999.99</c3><c4>0001-01-01Z</c4><c5><a1>in</a1><a3>due</a3></c5></row>
  <row><c1>2</c1><c2></c2><c3>-0.50</c3><c4>9999-12-31Z</c4><c6><u1>Måsen</u1><u2>CAFE</u2></c6><c7>-P3DT4H</c7></row>
  <row><c1>3</c1></row>
</table>
