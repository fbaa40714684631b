<metadata xmlns="https://data.hetarchief.be/id/sip/2.1/basic" xmlns:dcterms="http://purl.org/dc/terms/"
  xmlns:schema="https://schema.org/" xmlns:edtf="http://id.loc.gov/datatypes/edtf/"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <dcterms:identifier>entity</dcterms:identifier>
  <dcterms:title xml:lang="nl">De vuurtoren</dcterms:title>
  <dcterms:title xml:lang="en-GB">The lighthouse</dcterms:title>
  <dcterms:description xml:lang="nl">Een tekening van de vuurtoren</dcterms:description>
  <dcterms:subject xml:lang="nl">haven</dcterms:subject>
  <dcterms:subject xml:lang="nl">vuurtoren</dcterms:subject>
  <dcterms:created>192X/1935-04~</dcterms:created>
  <dcterms:available>2024-05-17T10:00:00</dcterms:available>
  <dcterms:extent>PT0S</dcterms:extent>
  <dcterms:type>Image</dcterms:type>
  <dcterms:format>image</dcterms:format>
  <dcterms:language>zxx</dcterms:language>
  <dcterms:license>CC0-1.0</dcterms:license>
  <dcterms:rightsHolder xml:lang="nl">Voorbeeldhaven</dcterms:rightsHolder>
  <dcterms:rights xml:lang="nl">Publiek domein</dcterms:rights>
  <schema:publisher schema:roleName="Uitgever"><schema:name xml:lang="nl">Voorbeeldhaven</schema:name></schema:publisher>
  <schema:width>
    <schema:value>21</schema:value><schema:unitCode>CMT</schema:unitCode><schema:unitText>cm</schema:unitText>
  </schema:width>
  <schema:depth>
    <schema:value>0.2</schema:value><schema:unitCode>MMT</schema:unitCode><schema:unitText>mm</schema:unitText>
  </schema:depth>
  <schema:weight>
    <schema:value>0.01</schema:value><schema:unitCode>KGM</schema:unitCode><schema:unitText>kg</schema:unitText>
  </schema:weight>
  <schema:isPartOf xsi:type="schema:CreativeWorkSeries">
    <schema:name xml:lang="nl">Havengezichten</schema:name>
    <schema:position>3</schema:position>
  </schema:isPartOf>
</metadata>
