//! The names that a layer can use: profiles, rule IDs, declarations and functions.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{entries, sections, words};
use crate::command::{arkrule_in, assert_says, folder_with};

const PROFILES: &str = include_str!("../../released/profiles.txt");

/// A keyword of the language, and the name that it declares.
type Declaration = (&'static str, &'static str);

/// What the profile declared or inherited. Its own declarations hide its parents' of the same sort
/// and name.
fn declarations_of(profile: &str) -> BTreeMap<(&'static str, &'static str), Declaration> {
    let (_, lines) = sections(PROFILES)
        .into_iter()
        .find(|(name, _)| *name == profile)
        .unwrap();
    let mut visible = BTreeMap::new();
    for line in lines {
        let (keyword, items) = line.split_once(' ').unwrap();
        for item in words(items) {
            let name = item.split('/').next().unwrap();
            let sort = match keyword {
                "extends" => {
                    visible.extend(declarations_of(name));
                    continue;
                }
                "let" | "param" | "vocabulary" => "variable",
                other => other,
            };
            visible.insert((sort, name), (keyword, item));
        }
    }
    visible
}

/// A call such as `name(., .)` for `name/2`.
fn call(signature: &str, argument: impl Fn(usize) -> String) -> String {
    let (name, arity) = signature.split_once('/').unwrap();
    let arguments: Vec<String> = (0..arity.parse().unwrap()).map(argument).collect();
    format!("{name}({})", arguments.join(", "))
}

fn call_on_nodes(signature: &str) -> String {
    call(signature, |_| ".".to_owned())
}

/// Uses each name, and overrides it under its released keyword. Nodes serve wherever any other type
/// is wanted.
fn layer_on(profile: &str, declarations: &[Declaration]) -> String {
    let mut overrides = Vec::new();
    let mut checks = Vec::new();
    for &(keyword, name) in declarations {
        match keyword {
            "rule" => {}
            "document" => checks.push(format!("in {name} assert *")),
            "namespace" => checks.push(format!("assert {name}:*")),
            "define" => {
                overrides.push(format!(
                    "override define {} = /*",
                    call(name, |index| format!("$argument{index}"))
                ));
                checks.push(format!("assert {}", call_on_nodes(name)));
            }
            _ => {
                overrides.push(match keyword {
                    "let" => format!("override let ${name} = /*"),
                    "param" => format!("override param {name} = 'a'"),
                    "vocabulary" => format!("override vocabulary {name} += ('a')"),
                    other => panic!("unknown keyword `{other}`"),
                });
                checks.push(format!("assert ${name}"));
            }
        }
    }
    format!(
        "profile heir extends {profile}\n{}\n{}",
        overrides.join("\n"),
        rule_with(&checks)
    )
}

fn rule_with(checks: &[String]) -> String {
    format!(
        "rule USES MAY 'Uses each name' {{\nin mets\n{}\n}}",
        checks.join("\n")
    )
}

/// The merged rules of a layer, which must compile.
#[track_caller]
fn rules_of(layer: &str) -> Vec<Value> {
    let folder = folder_with(&[("heir.rules", layer)]);
    let run = arkrule_in(
        folder.path(),
        &["rules", "--profile", "heir.rules", "--format", "json"],
    );
    assert_says(&run, 0, &[]);
    run.json().as_array().unwrap().clone()
}

#[test]
fn each_profile_hands_down_its_rules_and_declarations() {
    for (profile, _) in sections(PROFILES) {
        println!("{profile}");
        let declarations: Vec<Declaration> = declarations_of(profile).into_values().collect();
        let rules = rules_of(&layer_on(profile, &declarations));
        for (_, id) in declarations
            .iter()
            .filter(|(keyword, _)| *keyword == "rule")
        {
            assert!(
                rules.iter().any(|rule| rule["id"] == *id),
                "`{profile}` has lost the rule `{id}`"
            );
        }
    }
}

#[test]
fn built_in_functions_and_variables_compile() {
    let mut checks = Vec::new();
    for name in entries(include_str!("../../released/functions.txt")).flat_map(words) {
        let expression = match name.split_once('/') {
            None => name.to_owned(),
            Some(("documents", "2")) => "documents('mets', .)".to_owned(),
            Some((function @ ("documents" | "files-of"), _)) => format!("{function}('mets')"),
            Some(_) => call_on_nodes(name),
        };
        checks.push(format!("assert {expression}"));
    }
    assert_eq!(
        rules_of(&format!("profile heir\n{}", rule_with(&checks))).len(),
        1
    );
}
