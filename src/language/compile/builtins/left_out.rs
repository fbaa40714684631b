//! The functions of XPath and XSLT that the language leaves out, each with what to write instead.

pub(crate) fn way_around(name: &str) -> Option<&'static str> {
    Some(match name {
        "doc" | "document" | "collection" => {
            "read a file of the package with `xml(resolve(href))` or `documents(kind)`, and a code list with `vocabulary`"
        }
        "doc-available" => "write `exists(resolve(href)[not(xml-error(.))])`",
        "key" => {
            "write the look-up as a predicate, such as `//file[@ID = $id]`, which uses an index"
        }
        "id" | "element-with-id" => "write `//*[@ID = tokenize($ids)]`, which uses an index",
        "idref" => "write `//@*[tokenize(.) = $id]`, with the attribute's name for `*`",
        "unparsed-text" | "unparsed-text-lines" => {
            "read a text file of the package with `lines(resolve(href))`"
        }
        "head" => "write `items[1]`",
        "tail" => "write `subsequence(items, 2)`",
        "format-number" | "format-date" | "format-dateTime" | "format-time" => {
            "build the text with `round-half-to-even`, `year-from-date` and their like, and `||`"
        }
        "trace" => "try the expression with `arkrule eval`",
        _ => return None,
    })
}
