<?xml version="1.0" encoding="UTF-8"?>
<!-- Each construct of Schematron with XPath 1.0. .ci/checks/schematron-run.sh also runs it with lxml. -->
<schema xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <title>An inventory of boxes</title>
  <ns prefix="dc" uri="http://purl.org/dc/elements/1.1/"/>
  <xsl:key name="shelves" match="shelf" use="@id"/>
  <let name="heaviest" value="20"/>
  <phase id="quick"><active pattern="boxes"/></phase>

  <pattern id="boxes">
    <rule abstract="true" id="shelved">
      <assert id="SHELF" test="key('shelves', @shelf)" diagnostics="known">no shelf "<value-of select="@shelf"/>"</assert>
    </rule>
    <rule context="box[@oversize]">
      <report id="OVERSIZE" role="warning" test="item">an oversize <name/> holds {items}</report>
    </rule>
    <rule context="box | tube">
      <let name="weight" value="sum(item/@weight)"/>
      <extends rule="shelved"/>
      <assert id="WEIGHT" test="$weight &lt;= $heaviest">it weighs <value-of select="$weight"/></assert>
      <assert id="ALONE" flag="info" test="count(//box[@shelf = current()/@shelf]) &lt; 3">the shelf is full</assert>
    </rule>
  </pattern>

  <include href="parts/required.sch"/>
  <pattern is-a="required" id="titles">
    <param name="parent" value="item"/>
    <param name="part" value="dc:title"/>
  </pattern>
  <pattern is-a="required" id="rooms">
    <param name="parent" value="/inventory/shelf[position() &lt; 3]"/>
    <param name="part" value="@room"/>
  </pattern>

  <pattern id="codes">
    <rule context="item/@medium">
      <assert id="MEDIUM" test=". = document('parts/media.xml')/media/medium">unknown medium</assert>
    </rule>
    <rule context="item[@from]">
      <report id="YEARS" test="@from &gt; @to">it ends before it starts</report>
    </rule>
  </pattern>

  <diagnostics>
    <diagnostic id="known">(the first is <value-of select="//shelf/@id"/>)</diagnostic>
  </diagnostics>
</schema>
