<table xmlns="http://www.bar.admin.ch/xmlns/siard/2/table.xsd" version="2.2">
  <row><c1>1</c1><c2>2020-01-01Z</c2><c3>5.00</c3></row>
  <row><c1>1</c1><c2>2020-01-01Z</c2><c3>5.00</c3></row>
  <row><c1>2</c1><c2>2020-01-02Z</c2><c3>7.50</c3></row>
  <row><c1>2</c1><c2>2020-01-03Z</c2><c4>007</c4></row>
</table>
