<table xmlns="http://www.bar.admin.ch/xmlns/siard/2/table.xsd" version="2.2">
  <row><c1>Mind the gap</c1></row>
  <row><c1 file="content/schema1/table1/lob1/record1.txt" length="15"/></row>
</table>
