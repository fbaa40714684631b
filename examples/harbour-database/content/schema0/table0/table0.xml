<?xml version="1.0" encoding="UTF-8"?>
<table xmlns="http://www.bar.admin.ch/xmlns/siard/2/table.xsd" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:schemaLocation="http://www.bar.admin.ch/xmlns/siard/2/table.xsd table0.xsd" version="2.2">
  <row><c1>1</c1><c2>Grey Heron</c2><c3 file="seg_0/t0_c3_r1.bin" length="118" digestType="SHA-256" digest="a72f50b224c8ffec27be464e3f2e0e6e7489901db1404bbaffdc4536cbefc589"/></row>
  <row><c1>2</c1><c2>Nordlys</c2><c3 file="seg_0/t0_c3_r2.bin" length="118" digestType="SHA-256" digest="787945815d7866dfd025e0fdd7ce6d447bff5f56a617d78635a29b88b115b09d"/></row>
  <row><c1>3</c1><c2>Måsen</c2><c3 file="seg_0/t0_c3_r3.bin" length="116" digestType="SHA-256" digest="6b7ea83d744cb0ae5d326595bbe14f380293a6c70b337c92c67c7efe5e52faa9"/></row>
</table>
