<premis xmlns="http://www.loc.gov/premis/v3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="3.0">
  <object xsi:type="representation">
    <objectIdentifier>
      <objectIdentifierType>UUID</objectIdentifierType>
      <objectIdentifierValue>scan</objectIdentifierValue>
    </objectIdentifier>
    <relationship>
      <relationshipType>structural</relationshipType>
      <relationshipSubType>represents</relationshipSubType>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>UUID</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>entity</relatedObjectIdentifierValue>
      </relatedObjectIdentifier>
    </relationship>
    <relationship>
      <relationshipType>structural</relationshipType>
      <relationshipSubType>includes</relationshipSubType>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>UUID</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>drawing</relatedObjectIdentifierValue>
      </relatedObjectIdentifier>
    </relationship>
  </object>
  <object xsi:type="file">
    <objectIdentifier>
      <objectIdentifierType>UUID</objectIdentifierType>
      <objectIdentifierValue>drawing</objectIdentifierValue>
    </objectIdentifier>
    <objectCharacteristics>
      <fixity>
        <messageDigestAlgorithm
          valueURI="http://id.loc.gov/vocabulary/preservation/cryptographicHashFunctions/md5">MD5</messageDigestAlgorithm>
        <messageDigest>0132db0615c8be2712aee206904fcd5f</messageDigest>
      </fixity>
      <size>75</size>
      <format><formatDesignation><formatName>SVG</formatName></formatDesignation></format>
    </objectCharacteristics>
    <originalName>lighthouse.svg</originalName>
    <relationship>
      <relationshipType>structural</relationshipType>
      <relationshipSubType>is included in</relationshipSubType>
      <relatedObjectIdentifier>
        <relatedObjectIdentifierType>UUID</relatedObjectIdentifierType>
        <relatedObjectIdentifierValue>scan</relatedObjectIdentifierValue>
      </relatedObjectIdentifier>
    </relationship>
  </object>
</premis>
