# M_5.0-1 with no metadata.xsd at hand.
profile: siard
rules: [M_5.0-1]
cases:
  - name: a sound file of version 2.2 is checked in full
    files: &v2-2
      &metadata a.siard!/header/metadata.xml: |
        <siardArchive xmlns="http://www.bar.admin.ch/xmlns/siard/2/metadata.xsd" version="2.2">
          <dbname>port</dbname><dataOwner>Port</dataOwner><dataOriginTimespan>2024</dataOriginTimespan>
          <archivalDate>2024-05-17</archivalDate>
          <schemas><schema>
            <name>PORT</name><folder>schema0</folder>
            <tables><table>
              <name>SHIP</name><folder>table0</folder>
              <columns><column><name>ID</name><type>DECIMAL (5, 0)</type></column></columns>
              <rows>0</rows>
            </table></tables>
          </schema></schemas>
          <users><user><name>clerk</name></user></users>
        </siardArchive>
    expect: [{rule: M_5.0-1, outcome: passed}]
  - name: an attribute
    files: *v2-2
    patch: [{edit: *metadata, find: '<rows>', with: '<rows exact="true">'}]
    expect: [{rule: M_5.0-1, count: 1, message: '`rows` has no attribute `exact`'}]
  - name: text in an empty list
    files: *v2-2
    patch: [{edit: *metadata, find: '<user><name>clerk</name></user>', with: 'clerk'}]
    expect: [{rule: M_5.0-1, count: 1, message: '`users` has text'}]
  - name: an empty digest
    files: *v2-2
    patch: [{edit: *metadata, find: '<schemas>', with: '<messageDigest/><schemas>'}]
    expect: [{rule: M_5.0-1, count: 1, message: 'has no `digestType, digest`'}]
  - name: an algorithm in lower case
    files: *v2-2
    patch: [{edit: *metadata, find: '<schemas>', with: '<messageDigest><digestType>md5</digestType><digest/></messageDigest><schemas>'}]
    expect: [{rule: M_5.0-1, count: 1, message: '`md5`'}]
  - name: a LOB folder that is no URI
    files: *v2-2
    patch: [{edit: *metadata, find: '<type>', with: '<lobFolder>50%</lobFolder><type>'}]
    expect: [{rule: M_5.0-1, count: 1, message: 'expected a URI'}]
  - name: a line break in a folder
    files: *v2-2
    patch: [{edit: *metadata, find: 'table0', with: 'table&#10;0'}]
    expect: [{rule: M_5.0-1, count: 1, message: 'line break'}]
  - name: the schema of a predefined type
    files: *v2-2
    patch: [{edit: *metadata, find: '</type>', with: '</type><typeSchema>PORT</typeSchema>'}]
    expect: [{rule: M_5.0-1, count: 1, message: 'only with `typeName`'}]
  - name: the media type of a declared type
    files: *v2-2
    patch: [{edit: *metadata, find: '<type>DECIMAL (5, 0)</type>', with: '<mimeType/><typeName>T</typeName>'}]
    expect: [{rule: M_5.0-1, count: 1, message: 'only with `type`'}]
  - name: a blank before a type
    files: *v2-2
    patch: [{edit: *metadata, find: '<type>', with: '<type> '}]
    expect: [{rule: M_5.0-1, count: 1, message: 'to be written'}]

  - name: a sound file of version 2.0 is checked in full
    files: &v2-0
      *metadata : |
        <siardArchive xmlns="http://www.bar.admin.ch/xmlns/siard/2.0/metadata.xsd" version="2.0">
          <dbname>port</dbname><dataOwner>Port</dataOwner><dataOriginTimespan>2024</dataOriginTimespan>
          <archivalDate>2024-05-17</archivalDate><messageDigest>MD50123456789abcdef0123456789abcdef</messageDigest>
          <schemas><schema>
            <name>PORT</name><folder>schema0</folder>
            <types><type>
              <name>T</name><category>array</category><instantiable>true</instantiable><final>true</final>
              <cardinality>3</cardinality>
            </type></types>
            <tables><table>
              <name>SHIP</name><folder>table0</folder>
              <columns><column><name>ID</name><type>INTERVAL YEAR(2) TO MONTH</type></column></columns>
              <rows>0</rows>
            </table></tables>
          </schema></schemas>
          <users><user><name>clerk</name></user></users>
        </siardArchive>
    expect: [{rule: M_5.0-1, outcome: passed}]
  - name: a digest that is too short
    files: *v2-0
    patch: [{edit: *metadata, find: 'MD50', with: 'MD5'}]
    expect: [{rule: M_5.0-1, count: 1, message: 'expected the name of an algorithm'}]
  - name: a cardinality that is no number
    files: *v2-0
    patch: [{edit: *metadata, find: '>3<', with: '>three<'}]
    expect: [{rule: M_5.0-1, count: 1, message: 'expected a whole number'}]
  - name: a varying type without a size
    files: *v2-0
    patch: [{edit: *metadata, find: 'INTERVAL YEAR(2) TO MONTH', with: 'VARCHAR'}]
    expect: [{rule: M_5.0-1, count: 1, message: 'to be written `VARCHAR`'}]
  - name: a column's folder
    files: *v2-0
    patch: [{edit: *metadata, find: 'ID</name>', with: 'ID</name><folder>1</folder>'}]
    expect: [{rule: M_5.0-1, count: 1, message: 'does not start with a letter'}]

  - name: a sound file of version 1.0 is checked in full
    files: &v1-0
      *metadata : |
        <siardArchive xmlns="http://www.bar.admin.ch/xmlns/siard/1.0/metadata.xsd" version="1.0">
          <dbname>port</dbname><dataOwner>Port</dataOwner><dataOriginTimespan>2024</dataOriginTimespan>
          <archivalDate>2024-05-17</archivalDate><messageDigest/>
          <schemas><schema>
            <name>PORT</name><folder>schema0</folder>
            <tables><table>
              <name>SHIP</name><folder>table0</folder>
              <columns><column><name>ID</name><type>any</type><nullable>true</nullable></column></columns>
              <rows>0</rows>
            </table></tables>
          </schema></schemas>
          <users><user><name>clerk</name></user></users>
        </siardArchive>
    expect: [{rule: M_5.0-1, outcome: passed}]
  - name: a digest without its algorithm
    files: *v1-0
    patch: [{edit: *metadata, find: '<messageDigest/>', with: '<messageDigest>ab</messageDigest>'}]
    expect: [{rule: M_5.0-1, count: 1, message: '`ab`'}]
