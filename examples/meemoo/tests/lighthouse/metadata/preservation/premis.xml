<premis xmlns="http://www.loc.gov/premis/v3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="3.0">
  <object xsi:type="intellectualEntity">
    <objectIdentifier>
      <objectIdentifierType>UUID</objectIdentifierType>
      <objectIdentifierValue>entity</objectIdentifierValue>
    </objectIdentifier>
    <relationship>
      <relationshipType>structural</relationshipType>
      <relationshipSubType>is represented by</relationshipSubType>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>UUID</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>scan</relatedObjectIdentifierValue>
      </relatedObjectIdentifier>
    </relationship>
  </object>
</premis>
