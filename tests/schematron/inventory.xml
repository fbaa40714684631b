<inventory xmlns:dc="http://purl.org/dc/elements/1.1/">
  <shelf id="a" room="1"/>
  <shelf id="b"/>
  <shelf id="c"/>
  <box shelf="a">
    <item weight="15" medium="paper" from="999" to="1850"><dc:title>Minutes</dc:title></item>
    <item weight="7" medium="clay" from="1900" to="1850"><dc:title>Accounts</dc:title></item>
  </box>
  <box shelf="z" oversize="yes">
    <item weight="90" medium="film" from="b" to="a"/>
  </box>
  <tube shelf="y"/>
  <annex><box xmlns="urn:other" shelf="x"/></annex>
  <box shelf="a"/>
  <box shelf="b"/>
</inventory>
