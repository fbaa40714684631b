"""Makes a METS file and XPath 2.0 expressions on it, by chance.

A word in capitals and angle brackets stands for one of its forms, of which the first few end the recursion. The context
is always an element, and `$n`, `$s` and `$i` are always an element, a string and an integer. Only the forms of RISKY
can fail, so no engine can spare itself an error by being lazy.
"""

import re
from random import Random

NAMESPACE = "http://www.loc.gov/METS/"
LEAVES = 4

FORMS = {
    "ELEMENTS": """//file ; * ; $n ; //div ; //fptr ; .. [self::*] ; $n/../* ; <AXIS>::<NAME>[<TEST>] ; //<NAME>[<TEST>]
        ; <ELEMENTS>/<AXIS>::<NAME> ; <ELEMENTS>/<AXIS>::<NAME>[<TEST>][<TEST>] ; (<ELEMENTS>)[<TEST>] ; <JOIN> ; <JOIN>
        ; (<ELEMENTS>, <ELEMENTS>) ; reverse(<ELEMENTS>) ; (<ELEMENTS>, <ELEMENTS>)/. ; reverse(<ELEMENTS>)[<TEST>]
        ; (<ELEMENTS> | <ELEMENTS>) ; (<ELEMENTS> except <ELEMENTS>) ; (<ELEMENTS> intersect <ELEMENTS>)
        ; (<FEW> ! <ELEMENTS>) ; <FEW>/(<ELEMENTS>) ; (for $n in <FEW> return <ELEMENTS>) ; $n/.//element(file)
        ; (for $s in <STRINGS> return <JOIN>) ; (for $n in //fptr return <JOIN>) ; (let $i := <INTEGER> return <JOIN>)
        ; subsequence(<ELEMENTS>, <NUMBER>, <NUMBER>) ; remove(<ELEMENTS>, <INTEGER>)
        ; insert-before(<ELEMENTS>, <INTEGER>, <FEW>) ; (if (<TRUTH>) then <ELEMENTS> else <ELEMENTS>)""",
    "FEW": """$n ; (//file[2], $n) ; (//div)[last()] ; //fileGrp ; reverse(<ELEMENTS>)[position() < 4]
        ; (<ELEMENTS>)[<INTEGER>] ; (<ELEMENTS>)[position() > last() - 2]""",
    "JOIN": """//file[@ID = $n/@FILEID] ; //*[@USE = $s] ; reverse(//file)[@USE = ($s, $n/@USE)] ; //file[$n/@USE = @USE][1]
        ; //file[@SIZE castable as xs:integer][xs:integer(@SIZE) = $i] ; //file[2][@USE = $s]
        ; //file[@CREATED castable as xs:dateTime][string(xs:date(xs:dateTime(@CREATED))) = ($s, '2024-02-29Z')]
        ; //file[$n/@SIZE castable as xs:integer][@USE = string(xs:integer($n/@SIZE))] ; //*[count(*) = $i]
        ; (//fptr, //file, //fptr)[(@ID, @FILEID) = $n/@FILEID][<TEST>] ; //*[<TRUTH> and @USE = $s]
        ; (<ELEMENTS>)[<TEST>][name() = name($n)] ; ../*[@USE = $n/@USE and position() > 1] ; //*[(@USE eq 'a') = ($i > 1)]
        ; //file[concat(@USE, position()) = concat($s, $i)] ; //*[@USE = $n/*/@USE]/<AXIS>::<NAME>[1]""",
    "TEST": """1 ; last() ; @USE = $s ; $i ; 2 ; 2.0 ; 1.5 ; position() mod 2 = 0 ; position() = (1 to $i) ; last() - 1
        ; <TRUTH> ; <TRUTH> ; <INTEGER> ; <ELEMENTS> ; <STRING> ; (1, 2)[$i] ; if (@USE) then 1 else @SIZE
        ; @USE/string-length() ; name() = ('file', 'div') ; $i and <TRUTH> ; let $i := position() return <TRUTH>""",
    "TRUTH": """boolean(@USE) ; (@USE = 'a') ; ($n is .) ; ($i > 1) ; not(<TRUTH>) ; exists(<ITEMS>) ; boolean(<ELEMENTS>)
        ; (<TRUTH> and <TRUTH>) ; (<TRUTH> or <TRUTH>) ; (<STRINGS> <COMPARE> <STRINGS>) ; (<NUMBERS> <COMPARE> <NUMBERS>)
        ; (<STRING> <ORDER> <STRING>) ; (<NUMBER> <ORDER> <NUMBER>) ; (<MOMENT> <ORDER> <MOMENT>) ; (<SPAN> <ORDER> <SPAN>)
        ; (<ELEMENTS>/@USE <COMPARE> <ELEMENTS>/@USE) ; (//@CREATED[. castable as xs:dateTime] <COMPARE> <MOMENT>)
        ; (<TRUTH> <COMPARE> <TRUTH>) ; boolean((<ELEMENTS>)[1] << .) ; boolean($n >> (<ELEMENTS>)[last()])
        ; (some $n in <FEW> satisfies <TRUTH>) ; (every $s in <STRINGS>, $i in (1, 2) satisfies <TRUTH>)
        ; (<VALUE> castable as <TYPE>) ; (<ITEMS> instance of <KIND>) ; deep-equal(<ITEMS>, <ITEMS>)
        ; contains(<STRING>, <STRING>) ; matches(<STRING>, <PATTERN>) ; (<FEW>/starts-with(@ID, 'f') = true())""",
    "STRING": """$s ; 'a' ; string(@USE) ; name() ; '' ; '10' ; string(@SIZE) ; string(@CREATED) ; string(<VALUE>)
        ; (<STRING> || <VALUE>) ; substring(<STRING>, <NUMBER>, <NUMBER>) ; upper-case(<STRING>) ; string-join(<STRINGS>, '-')
        ; replace(<STRING>, <PATTERN>, '[$0]') ; translate(<STRING>, 'af-', 'ä') ; substring-after(<STRING>, <STRING>)
        ; string((@LABEL, @USE, @ID)[1]) ; (let $s := <STRING> return <STRING>) ; encode-for-uri(<STRING>)""",
    "STRINGS": """$s ; ('b', 'a') ; */string(@USE) ; () ; <STRING> ; (<STRINGS>, <STRING>) ; <FEW>/<STRING> ; (<FEW> ! <STRING>)
        ; tokenize(<STRING>, <PATTERN>) ; (<STRINGS>)[. != $s] ; (<STRINGS>)[<INTEGER>] ; (<NUMBERS> ! string())
        ; reverse(<STRINGS>) ; (for $i in 1 to 2 return <STRING>) ; max(<STRINGS>)""",
    "INTEGER": """$i ; 1 ; 2 ; count(*) ; 0 ; 7 ; count(<ITEMS>) ; count(distinct-values(<VALUES>)) ; string-length(<STRING>)
        ; (<INTEGER> - <INTEGER>) ; (<INTEGER> * <INTEGER>) ; (<INTEGER> idiv 2) ; (<INTEGER> mod -3) ; (-<INTEGER>)
        ; year-from-dateTime(<MOMENT>) ; hours-from-dateTime(<MOMENT>) ; days-from-duration(<SPAN>)
        ; compare(<STRING>, <STRING>) ; (if (@SIZE castable as xs:integer) then xs:integer(@SIZE) else 0)""",
    "NUMBER": """$i ; 2.5 ; 1e0 ; number(@SIZE) ; -0.5 ; 1e6 ; 0.1 ; <INTEGER> ; (<NUMBER> + <NUMBER>) ; (<NUMBER> * <NUMBER>)
        ; (<NUMBER> div 4) ; (<NUMBER> div 0e0) ; (<NUMBER> mod 2) ; round(<NUMBER>) ; floor(<NUMBER>) ; abs(<NUMBER>)
        ; round-half-to-even(<NUMBER>) ; sum(<NUMBERS>) ; number(<STRING>) ; seconds-from-duration(<SPAN>)""",
    "NUMBERS": """$i ; (1 to 3) ; (2.5, 1e0) ; () ; <NUMBER> ; (<NUMBERS>, <NUMBER>) ; <FEW>/<NUMBER> ; (<NUMBERS>)[. > 1]
        ; (<FEW> ! position()) ; index-of(<STRINGS>, <STRING>) ; min(<NUMBERS>) ; (<NUMBERS> ! (. * $i))
        ; (<INTEGER> mod 5 to <INTEGER> mod 5) ; string-to-codepoints(substring(<STRING>, 1, 3))""",
    "MOMENT": """xs:dateTime('2024-02-29T23:30:00Z') ; xs:dateTime(/mets/metsHdr/@CREATEDATE)
        ; xs:dateTime('2023-12-31T24:00:00') ; xs:dateTime(xs:date('2000-01-31+14:00')) ; (<MOMENT> + <SPAN>)
        ; (<MOMENT> - xs:yearMonthDuration('P1M') * $i) ; dateTime(xs:date(<MOMENT>), xs:time('12:00:00.5'))
        ; adjust-dateTime-to-timezone(<MOMENT>, xs:dayTimeDuration('-PT5H30M')) ; adjust-dateTime-to-timezone(<MOMENT>, ())
        ; (if (@CREATED castable as xs:dateTime) then xs:dateTime(@CREATED) else <MOMENT>) ; max((<MOMENT>, <MOMENT>))""",
    "SPAN": """xs:dayTimeDuration('P1D') ; xs:dayTimeDuration('-PT90M') ; xs:dayTimeDuration('PT0.25S')
        ; xs:dayTimeDuration('PT0S') ; (<MOMENT> - <MOMENT>) ; (<SPAN> + <SPAN>) ; (<SPAN> * 1.5) ; sum((<SPAN>, <SPAN>))""",
    "VALUE": """@SIZE ; @CREATED ; $s ; $i ; <STRING> ; <NUMBER> ; <TRUTH> ; <MOMENT> ; <SPAN> ; xs:date(<MOMENT>)
        ; xs:time(<MOMENT>) ; xs:gYearMonth(<MOMENT>) ; data(@USE) ; xs:yearMonthDuration('P1Y1M')""",
    "VALUES": "@SIZE ; //@USE ; $s ; $i ; <STRINGS> ; <NUMBERS> ; <VALUE> ; (<VALUES>, <VALUE>) ; <FEW>/<TRUTH>",
    "ITEMS": """. ; @ID ; $s ; text() ; <ELEMENTS> ; <ELEMENTS> ; <ELEMENTS> ; <VALUES> ; <VALUES> ; <VALUE> ; <TRUTH>
        ; (<ITEMS>, <ITEMS>) ; (<ITEMS>)[<INTEGER>] ; <ELEMENTS>/(@USE, ..) ; <FEW>/<AXIS>::node()[<INTEGER>]
        ; (<ITEMS>)[. instance of <KIND>] ; (if (<TRUTH>) then <ITEMS> else <ITEMS>)""",
    "RISKY": """<ITEMS>[1] cast as <TYPE> ; data(<VALUE>) cast as <TYPE>? ; <VALUE> + <VALUE> ; <VALUE> - <VALUE>
        ; <VALUE> div <VALUE> ; <VALUE> idiv <VALUE> ; -<VALUE> ; <VALUE> <COMPARE> <VALUE> ; <VALUE> <ORDER> <VALUE>
        ; boolean(<VALUES>) ; string-length(<VALUE>) ; abs(<VALUE>) ; exactly-one(<ITEMS>) ; <ITEMS> treat as item()+
        ; string(<ELEMENTS>/@ID) ; sum(<VALUES>) ; max(<ELEMENTS>/@SIZE) ; month-from-date(<VALUE>)""",
    "ALL": "<ITEMS> ; <ITEMS> ; <ELEMENTS> ; <JOIN> ; <TRUTH> ; <VALUE> ; <VALUES> ; (<RISKY>, 0) ; (0, <RISKY>)",
}
WORDS = {
    "AXIS": "child child descendant parent ancestor-or-self following-sibling preceding-sibling following preceding self",
    "NAME": "* * file div fptr fileGrp",
    "COMPARE": "= = != < >=",
    "ORDER": "eq ne lt ge",
    "PATTERN": r"'a' '\d+' '[^\w]' '^.' '\p{Lu}|-' '[a-z-[a]]'",
    "TYPE": "xs:integer xs:byte xs:decimal xs:double xs:boolean xs:string xs:NCName xs:date xs:dateTime xs:time "
    "xs:gYear xs:duration xs:dayTimeDuration xs:hexBinary",
    "KIND": "xs:integer xs:decimal+ xs:double? xs:string* xs:untypedAtomic xs:boolean node()+ element() element(file)* "
    "attribute()? item()",
}
ATTRIBUTES = {
    "USE": ["a", "a", "b", "2", "Ä b", "", None],
    "SIZE": ["1", "2", "02", "+7", " 2 ", "1.5", "1.0E7", "-3", "large", None],
    "CREATED": ["2024-02-29T10:00:00Z", "2024-02-29T23:00:00-02:00", "2023-02-29T10:00:00", "2020-01-01", "P1D", None],
}


def expression(chance: Random, depth: int, word: str = "ALL") -> str:
    if word in WORDS:
        return chance.choice(WORDS[word].split())
    forms = [form.strip() for form in FORMS[word].split(";")]
    form = chance.choice(forms if depth > 0 else forms[:LEAVES])
    return re.sub("<([A-Z]+)>", lambda part: expression(chance, depth - 1, part[1]), form)


def mets(chance: Random) -> str:
    """Its lists are long enough to be indexed, and each element has an ID."""
    numbers = iter(range(1000))

    def element(name: str, content: str = "", **fixed: str) -> str:
        drawn = {key: chance.choice(values) for key, values in ATTRIBUTES.items()}
        values = {"ID": f"{name}{next(numbers)}"} | drawn | fixed
        attributes = "".join(f' {key}="{value}"' for key, value in values.items() if value is not None)
        return f"<{name}{attributes}>{content}</{name}>"

    def pointers() -> str:
        return "".join(element("fptr", FILEID=f"file{chance.randrange(14)}") for _ in range(3))

    groups = "".join(element("fileGrp", "".join(element("file") for _ in range(4))) for _ in range(3))
    divisions = "".join(element("div", pointers()) for _ in range(3))
    header = element("metsHdr", "a <!-- b -->c", CREATEDATE="2024-05-17T10:00:00+02:00")
    parts = header + element("fileSec", groups) + element("structMap", element("div", divisions))
    return element("mets", parts, xmlns=NAMESPACE)
