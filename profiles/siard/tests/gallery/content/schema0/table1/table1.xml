<?xml version="1.0" encoding="UTF-8"?>
<table xmlns="http://www.bar.admin.ch/xmlns/siard/2/table.xsd">
  <row>
    <c1>1</c1><c2>2020-02-29Z</c2><c3>120.50</c3><c4><a2>oil</a2></c4><c5><u1>40</u1></c5>
  </row>
</table>
