<?xml version="1.0" encoding="UTF-8"?>
<t:table xmlns:t="urn:example:note">
  <t:row><t:c1>Paid in full</t:c1></t:row>
</t:table>
