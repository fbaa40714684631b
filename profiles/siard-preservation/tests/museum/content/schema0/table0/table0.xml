<table xmlns="http://www.bar.admin.ch/xmlns/siard/2/table.xsd" version="2.2">
  <row><c1>1</c1><c2>A\u005C1 </c2><c3>Loom, 1850</c3><c4>4A4B</c4><c5><a1>0.1</a1><a3>2</a3></c5></row>
  <row><c1>2</c1><c2>B2  </c2><c3></c3></row>
</table>
