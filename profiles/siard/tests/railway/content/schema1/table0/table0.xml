<table xmlns="http://www.bar.admin.ch/xmlns/siard/2/table.xsd" version="2.2">
  <row><c1>10</c1><c2>30.0</c2><c3>1</c3><c4>BY</c4></row>
  <row><c1>30</c1><c2>020</c2><c3>+03</c3><c4>DAL</c4></row>
  <row><c1>20</c1><c2>20</c2><c3>2</c3><c4>BY</c4></row>
  <row><c1>40</c1></row>
</table>
