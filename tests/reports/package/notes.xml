<notes>
  <note text="&lt;/script>&lt;img src=x onerror=alert(1)> ]]&gt; &amp;amp; &quot;%00%1B[2J%7F%C2%9B%E2%80%AE%EF%BF%BF%0A"/>
  <note text="second"/>
  <note text="third"/>
</notes>
