profile: csip-2.0.4
package: ferry
rules: [CSIP*, OTHER_*]
cases:
  - name: technical metadata is as described
    patch: &technical
      - {add: metadata/technical/formats.txt, text: abc}
      - before: //rightsMD
        xml: >-
          <techMD ID="formats"><mdRef LOCTYPE="URL" MDTYPE="OTHER" xlink:href="metadata/technical/formats.txt"
          SIZE="3" CHECKSUMTYPE="CRC32" CHECKSUM="352441C2"/></techMD>
      - {set: //@ADMID, to: amd}
    expect: [{rule: OTHER_METADATA_FILES, outcome: passed}]
  - name: its file is lost
    patch: [*technical, {delete: metadata/technical}]
    expect: [{rule: OTHER_METADATA_FILES, severity: warning, count: 1, message: names no file}]
  - name: its file has grown
    patch: [*technical, {add: metadata/technical/formats.txt, text: abcd}]
    expect: [{rule: OTHER_METADATA_FILES, count: 1, message: has 4 bytes}]
  - name: source metadata has changed
    patch:
      - *technical
      - {edit: METS.xml, find: techMD, with: sourceMD}
      - {add: metadata/technical/formats.txt, text: abd}
    expect: [{rule: OTHER_METADATA_FILES, count: 1, message: "not `352441C2`"}]
  - name: it is kept elsewhere
    patch: [*technical, {delete: metadata/technical}, {set: //techMD//@xlink:href, to: "https://example.org/formats"}]
    expect: [{rule: OTHER_METADATA_FILES, outcome: not-applicable}]
