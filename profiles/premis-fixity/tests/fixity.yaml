profile: premis-fixity
package: ../../csip-2.0.4/tests/ferry
files:
  representations/rep1/metadata/preservation/premis.xml: |
    <premis xmlns="http://www.loc.gov/premis/v3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="3.0">
      <object xsi:type="file">
        <objectIdentifier><objectIdentifierValue>1234</objectIdentifierValue></objectIdentifier>
        <objectCharacteristics>
          <compositionLevel>1</compositionLevel>
          <fixity>
            <messageDigestAlgorithm>MD5</messageDigestAlgorithm>
            <messageDigest>1add1b5330e4af480762ce67124fc1fb</messageDigest>
          </fixity>
          <size>30</size>
        </objectCharacteristics>
        <originalName>timetable.csv</originalName>
      </object>
    </premis>
rules: [PREMIS_*]
cases:
  - name: PREMIS and the file agree
    expect: &passed
      - {rule: PREMIS_SIZE, outcome: passed}
      - {rule: PREMIS_DIGEST, outcome: passed}

  - name: the file has changed, and the METS with it
    patch: [{add: representations/rep1/data/timetable.csv, text: cancelled}]
    expect:
      - {rule: PREMIS_SIZE, severity: error, message: has 9 bytes}
      - {rule: PREMIS_DIGEST, severity: error, file: &premis representations/rep1/metadata/preservation/premis.xml}

  - name: another algorithm, in other spellings
    patch:
      - {set: //messageDigestAlgorithm, to: sha1, in: *premis}
      - {set: //messageDigest, to: "Rw3hYWxaErQhHEQ3X2dRkczZPHk=", in: *premis}
    expect: *passed

  - name: an algorithm that arkrule does not have
    patch: [{set: //messageDigestAlgorithm, to: Tiger, in: *premis}]
    expect: [{rule: PREMIS_DIGEST, outcome: not-checked}]

  - name: the location comes before the original name
    patch:
      - {add: representations/rep1/data/old.csv, text: x}
      - {set: //originalName, to: old.csv, in: *premis}
      - append: //object
        xml: <storage><contentLocation><contentLocationValue>data/timetable.csv</contentLocationValue></contentLocation></storage>
        in: *premis
    expect: *passed

  - name: the original name is a path on another machine
    patch: [{set: //originalName, to: 'C:\export\timetable.csv', in: *premis}]
    expect: *passed

  - name: the package's PREMIS describes a representation's file
    patch:
      - {move: *premis, to: metadata/preservation/old.xml}
      - {set: //digiprovMD/mdRef/@xlink:href, to: metadata/preservation/old.xml}
    expect: *passed

  - name: an inner level of composition and a bitstream are not the file
    patch:
      - after: //objectCharacteristics
        xml: <objectCharacteristics><compositionLevel>0</compositionLevel><size>1</size></objectCharacteristics>
        in: *premis
      - after: //object
        xml: <object xsi:type="bitstream"><objectCharacteristics><size>1</size></objectCharacteristics></object>
        in: *premis
    expect: *passed

  - name: wrapped PREMIS is about the file that names it
    patch:
      - {set: "//file[@ID='docs-file']/@ADMID", to: about}
      - before: //rightsMD
        xml: <techMD ID="about"><mdWrap MDTYPE="PREMIS:OBJECT"><xmlData><object xmlns="info:lc/xmlns/premis-v2">
          <objectCharacteristics><size>1</size></objectCharacteristics></object></xmlData></mdWrap></techMD>
    expect: [{rule: PREMIS_SIZE, message: documentation/about.txt}]

  - name: the file is not there
    patch: [{set: //originalName, to: fares.csv, in: *premis}]
    expect:
      - {rule: PREMIS_FILE, severity: warning, message: fares.csv}
      - {rule: PREMIS_SIZE, outcome: not-checked}
      - {rule: PREMIS_DIGEST, outcome: not-checked}

  - name: PREMIS that is cut off
    patch: [{add: *premis, text: <premis>}]
    expect: [{rule: PREMIS_READABLE, severity: error}]
