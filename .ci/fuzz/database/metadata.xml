<siardArchive xmlns="http://www.bar.admin.ch/xmlns/siard/2/metadata.xsd" version="2.2">
  <schemas><schema><name>S</name><folder>s</folder>
    <types><type><name>U</name><category>udt</category><attributes>
      <attribute><name>A</name><type>TIME(3)</type></attribute>
      <attribute><name>B</name><type>BOOLEAN</type></attribute>
    </attributes></type></types>
    <tables><table><name>T</name><folder>t</folder>
      <columns>
        <column><name>ID</name><type>INTEGER</type><nullable>false</nullable></column>
        <column><name>PARENT</name><type>DECIMAL(9,2)</type></column>
        <column><name>TEXT</name><type>VARCHAR(12)</type></column>
        <column><name>MOMENT</name><type>TIMESTAMP</type></column>
        <column><name>SPAN</name><type>INTERVAL DAY TO SECOND</type></column>
        <column><name>MEASURES</name><type>DOUBLE PRECISION</type><cardinality>2</cardinality></column>
        <column><name>PAIR</name><typeSchema>S</typeSchema><typeName>U</typeName></column>
        <column><name>CONTENT</name><type>BLOB</type></column>
      </columns>
      <primaryKey><name>P</name><column>ID</column></primaryKey>
      <foreignKeys><foreignKey><name>F</name><referencedSchema>S</referencedSchema><referencedTable>T</referencedTable>
        <reference><column>PARENT</column><referenced>ID</referenced></reference>
      </foreignKey></foreignKeys>
      <candidateKeys><candidateKey><name>C</name><column>TEXT</column><column>MOMENT</column><column>SPAN</column></candidateKey></candidateKeys>
      <rows>2</rows>
    </table></tables>
  </schema></schemas>
</siardArchive>
