<pattern xmlns="http://purl.oclc.org/dsdl/schematron" abstract="true" id="required">
  <rule context="$parent">
    <assert test="$part"><name/> lacks a part</assert>
  </rule>
</pattern>
