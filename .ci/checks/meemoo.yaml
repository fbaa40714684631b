# meemoo's samples are older than parts of its specification. Each finding was compared with the text (model-labelled).
profile: meemoo/profile.rules
rules: [MEEMOO_*, PREMIS_*]
cases:
  - name: the video with subtitles
    package: producers/meemoo/uuid-508fb4ed-6321-4308-a118-6babd90a61d2
    expect:
      - {rule: MEEMOO_METADATA, count: 1, message: "lacks `dc+schema.xml`"}
      - {rule: MEEMOO_METADATA, count: 1, message: "holds `dc_1.xml`"}
      - {rule: MEEMOO_SECTIONS, count: 1, message: "`MDTYPE` is `DC`"}
      - {rule: MEEMOO_ROOT, count: 1, message: sip/1.0/basic}
      - {rule: MEEMOO_TERMS, count: 1, message: "no `dcterms:format`"}
      - {rule: MEEMOO_LANGUAGES, count: 2, message: "`dcterms:temporal` has no"}
      - {rule: MEEMOO_LANGUAGES, count: 1, message: "`dcterms:rightsHolder` has no"}
      - {rule: MEEMOO_VALUES, count: 1, message: "`dcterms:type` is `video`"}
      - {rule: MEEMOO_VALUES, count: 1, message: "`01:59:34`"}
      - {rule: MEEMOO_ENTITY, outcome: passed}
      - {rule: PREMIS_DIGEST, outcome: passed}

  - name: the photograph
    package: producers/meemoo/uuid-de61d4af-d19c-4cc7-864d-55573875b438
    expect:
      - {rule: MEEMOO_SECTIONS, count: 1, message: "`MDTYPE` is `DC`"}
      - {rule: MEEMOO_ROOT, count: 1, message: "`https://schema.org/`"}
      - {rule: MEEMOO_RECOMMENDED, count: 4, severity: warning}
      - {rule: MEEMOO_ENTITY, outcome: passed}
      - {rule: PREMIS_DIGEST, outcome: passed}
