<table xmlns="http://www.bar.admin.ch/xmlns/siard/2/table.xsd" version="2.2">
  <row><c1>BY  </c1><c2>1</c2><c3>A</c3></row>
  <row><c1>BY  </c1><c2>2</c2><c3>B</c3></row>
  <row><c1>DAL </c1><c2>1</c2></row>
  <row><c1>DAL </c1><c2>3</c2></row>
</table>
