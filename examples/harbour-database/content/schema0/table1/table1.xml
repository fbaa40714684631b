<?xml version="1.0" encoding="UTF-8"?>
<table xmlns="http://www.bar.admin.ch/xmlns/siard/2/table.xsd" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="http://www.bar.admin.ch/xmlns/siard/2/table.xsd table1.xsd" version="2.2">
  <row><c1>1</c1><c2>1</c2><c3>2003-04-11Z</c3><c4>412.50</c4><c5>Timber for the north quay</c5></row>
  <row><c1>2</c1><c2>2</c2><c3>2003-04-12Z</c3><c4>1280.00</c4></row>
  <row><c1>3</c1><c2>1</c2><c3>2005-09-30Z</c3><c4>430.00</c4><c5>Left again on the evening tide</c5></row>
  <row><c1>4</c1><c2>3</c2><c3>2008-01-19Z</c3><c5>Sheltered from a gale; no fee charged</c5></row>
  <row><c1>5</c1><c2>2</c2><c3>2011-06-02Z</c3><c4>1395.75</c4><c5>Salt &amp; grain</c5></row>
  <row><c1>6</c1><c2>3</c2><c3>2014-11-23Z</c3><c4>96.20</c4></row>
  <row><c1>7</c1><c2>1</c2><c3>2017-03-08Z</c3><c4>518.00</c4><c5>Towed in with a broken rudder</c5></row>
  <row><c1>8</c1><c2>2</c2><c3>2020-12-29Z</c3><c4>1502.10</c4><c5>Last call before the register closed</c5></row>
</table>
