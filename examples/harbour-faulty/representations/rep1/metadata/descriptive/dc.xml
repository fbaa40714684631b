<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="https://example.org/harbour/description" xmlns:dc="http://purl.org/dc/elements/1.1/">
  <dc:title>Ships and calls, as a SIARD file</dc:title>
  <dc:creator>Example Port Authority</dc:creator>
  <dc:coverage>2003-2020</dc:coverage>
</description>
