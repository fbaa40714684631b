<METS_Profile xmlns="http://www.loc.gov/METS_Profile/v2">
  <title>City</title>
  <requirement ID="CITY1" REQLEVEL="MUST">
    <description><dl><dt>METS XPath</dt><dd>mets/@OBJID</dd><dt>Cardinality</dt><dd>1..1</dd></dl></description>
  </requirement>
  <requirement ID="CITY2" REQLEVEL="MAY"><description><p>Said in words</p></description></requirement>
</METS_Profile>
