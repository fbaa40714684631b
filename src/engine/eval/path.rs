//! Steps and predicates.

use std::iter::once;

use super::concatenation::Concatenation;
use super::context::{Evaluated, Focus, Halt};
use super::evaluator::Evaluator;
use super::value::{NodeList, Order, Value, put_in_order};
use crate::base::text::is_same;
use crate::language::atomic::{Mode, ValueError};
use crate::language::compile::ir::{Expr, Namespace, Op, Step, Test, Type};
use crate::language::syntax::{Axis, KindTest};
use crate::read::xml::{Node, NodeKind};

/// A search by name passes this many nodes in the time that it takes to visit one.
const KEYS_PER_VISIT: usize = 16;
/// In nodes. Searching one is too little work to count.
pub(super) const SMALL_ELEMENT: usize = 32;
/// A list of all attributes would be the largest that a check ever holds.
const ELEMENTS_AT_ONCE: usize = 1024;

impl<'a> Evaluator<'a> {
    pub(super) fn steps(
        &mut self,
        mut items: Value<'a>,
        steps: &'a [Step],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        for step in steps {
            items = match (step, &items) {
                (_, Value::Node(None)) => break,
                (_, Value::Node(Some(node))) if let Some(found) = one_at_most(*node, step) => {
                    Value::Node(found)
                }
                (
                    Step::Axis {
                        axis: axis @ Axis::Attribute,
                        test,
                        ..
                    },
                    Value::Nodes(list, Order::Document),
                ) if named_attribute(list.items[0], step).is_some()
                    && !finds_nothing(&list.items, *axis, test) =>
                {
                    self.spend(list.items.len())?;
                    Value::from_nodes(
                        list.items
                            .iter()
                            .filter_map(|node| named_attribute(*node, step)?),
                    )
                }
                (
                    Step::Axis {
                        axis,
                        test,
                        predicates,
                        ..
                    },
                    _,
                ) => self.along(&items.in_document_order(), *axis, test, predicates)?,
                (Step::Map(each), _) => self.map_in_order(&items, each, focus)?,
                (Step::Each(each), _) => self.map(&items, each, focus)?,
            };
        }
        Ok(items)
    }

    #[inline(never)]
    fn along(
        &mut self,
        items: &Value<'a>,
        axis: Axis,
        test: &Test,
        predicates: &'a [Expr],
    ) -> Evaluated<'a> {
        let nodes = items.expect_nodes()?;
        let mut found = NodeList::new();
        if finds_nothing(nodes, axis, test) {
            return Ok(Value::EMPTY);
        }
        match predicates {
            [only] if axis == Axis::Attribute && self.is_by_name(only, nodes.len()) => {
                for some in nodes.chunks(ELEMENTS_AT_ONCE) {
                    let mut all = NodeList::new();
                    self.axis_steps(some, axis, test, &[], &mut all)?;
                    found.extend(self.retain_by_name(&all, only)?);
                }
            }
            _ => self.axis_steps(nodes, axis, test, predicates, &mut found)?,
        }
        if found.len() < 2 {
            return Ok(Value::Node(found.first().copied()));
        }
        if found[0] > found[1] {
            found.reverse();
        }
        if nodes.len() > 1 {
            put_in_order(&mut found);
        }
        Ok(Value::from_ordered(found))
    }

    #[inline(never)]
    fn map_in_order(
        &mut self,
        items: &Value<'a>,
        each: &'a Expr,
        outer: &Focus<'a>,
    ) -> Evaluated<'a> {
        if each.mode == Mode::Exact {
            items.expect_nodes()?;
        }
        let mapped = self.map(items, each, outer)?;
        if let (Mode::Exact, Value::Items(list, _)) = (each.mode, &mapped)
            && list.items.iter().any(|item| item.node().is_some())
        {
            return Err(
                ValueError::unexpected("only nodes or no nodes", mapped.described()).into(),
            );
        }
        Ok(mapped.in_document_order())
    }

    fn map(&mut self, items: &Value<'a>, each: &'a Expr, outer: &Focus<'a>) -> Evaluated<'a> {
        if items.count() == 1 {
            return self.evaluate(each, &outer.on_item(items, 0));
        }
        let mut joined = Concatenation::default();
        for index in 0..items.count() {
            let part = self.evaluate(each, &outer.on_item(items, index))?;
            self.append(&mut joined, part)?;
        }
        Ok(joined.finish())
    }

    #[inline]
    fn axis_steps(
        &mut self,
        nodes: &[Node<'a>],
        axis: Axis,
        test: &Test,
        predicates: &'a [Expr],
        found: &mut NodeList<'a>,
    ) -> Result<(), Halt> {
        let has_same_parent =
            |one: &Node<'a>, next: &Node<'a>| axis == Axis::Parent && one.parent() == next.parent();
        for alike in nodes.chunk_by(has_same_parent) {
            self.axis_step(alike[0], axis, test, predicates, found)?;
            // Axes from many nodes can overlap, as in `//a/following::b`.
            if found.len() > 1 << 24 && found.len() * 2 > found.capacity() {
                put_in_order(found);
                found.reserve(found.len() * 2);
            }
        }
        Ok(())
    }

    /// Adds what one step selects from one node.
    fn axis_step(
        &mut self,
        node: Node<'a>,
        axis: Axis,
        test: &Test,
        predicates: &'a [Expr],
        found: &mut NodeList<'a>,
    ) -> Result<(), Halt> {
        let start = found.len();
        let enough = start.saturating_add(enough_for(predicates.first()));
        let visited = select(node, axis, test, found, enough);
        self.spend(1 + visited / 4)?;
        for predicate in predicates {
            let size = found.len() - start;
            let mut kept = start;
            for index in 0..size {
                let focus = Focus {
                    node: found[start + index],
                    atomic: None,
                    position: index + 1,
                    size,
                };
                if self.selects(predicate, &focus)? {
                    found[kept] = focus.node;
                    kept += 1;
                }
            }
            found.truncate(kept);
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn filter(
        &mut self,
        mut items: Value<'a>,
        predicates: &'a [Expr],
        focus: &Focus<'a>,
    ) -> Evaluated<'a> {
        for (index, predicate) in predicates.iter().enumerate() {
            let enough = enough_for(predicates.get(index + 1));
            items = match self.fixed_position(predicate, &items, focus)? {
                Some(position) if position >= 1.0 && position.fract() == 0.0 => items
                    .item(position as usize - 1)
                    .map_or(Value::EMPTY, Value::from),
                Some(_) => Value::EMPTY,
                _ if let Some(nodes) = items.nodes()
                    && self.is_by_name(predicate, nodes.len()) =>
                {
                    items.with_only(self.retain_by_name(nodes, predicate)?)
                }
                _ => self.retain(&items, predicate, enough, focus)?,
            };
        }
        Ok(items)
    }

    /// It stops when it has kept `enough` items.
    fn retain(
        &mut self,
        items: &Value<'a>,
        predicate: &'a Expr,
        enough: usize,
        outer: &Focus<'a>,
    ) -> Evaluated<'a> {
        let mut nodes = NodeList::new();
        let mut others = Vec::new();
        for index in 0..items.count() {
            self.spend(1)?;
            let focus = outer.on_item(items, index);
            match (self.selects(predicate, &focus)?, items.nodes()) {
                (true, Some(_)) => nodes.push(focus.node),
                (true, None) => others.push(focus.item()),
                (false, _) => {}
            }
            if nodes.len() + others.len() == enough {
                break;
            }
        }
        Ok(if others.is_empty() {
            items.with_only(nodes)
        } else {
            others.into_iter().collect()
        })
    }

    fn selects(&mut self, predicate: &'a Expr, focus: &Focus<'a>) -> Result<bool, Halt> {
        if !predicate.ty.may_be(Type::Number) {
            return self.spend(1).and_then(|()| self.holds(predicate, focus));
        }
        match self.evaluate(predicate, focus)? {
            Value::Atomic(position) if position.is_numeric() => {
                Ok(position.number() == focus.position as f64)
            }
            other => other
                .truth(predicate.mode)
                .map_err(|error| Halt::from(error).within(predicate)),
        }
    }
}

/// How many items a predicate can need. `following-sibling::*[1]` need not look past the first.
fn enough_for(predicate: Option<&Expr>) -> usize {
    match predicate.map(|predicate| &predicate.op) {
        Some(Op::Number(position)) => position.max(1.0) as usize,
        _ => usize::MAX,
    }
}

/// What a step selects, if it is of a kind that cannot select several nodes and needs no
/// evaluation.
#[inline]
fn one_at_most<'a>(node: Node<'a>, step: &Step) -> Option<Option<Node<'a>>> {
    let Step::Axis {
        axis,
        test,
        predicates,
        ..
    } = step
    else {
        return None;
    };
    let is_match = |candidate: &Node<'a>| matches(test, NodeKind::Element, *candidate);
    let is_first = |predicate: &Expr| matches!(predicate.op, Op::Number(1.0));
    match (axis, &predicates[..]) {
        (Axis::Parent, []) => Some(node.parent().filter(is_match)),
        (Axis::Itself, []) => Some(Some(node).filter(is_match)),
        (Axis::Child, [only]) if is_first(only) && node.extent() <= SMALL_ELEMENT => {
            Some(node.children().find(is_match))
        }
        _ => named_attribute(node, step),
    }
}

/// What a step like `@name` selects. Nothing for any other step.
#[inline(always)]
pub(super) fn named_attribute<'a>(node: Node<'a>, step: &Step) -> Option<Option<Node<'a>>> {
    let Step::Axis {
        axis: Axis::Attribute,
        test: Test::Name {
            local: Some(local),
            namespace,
        },
        predicates,
        ..
    } = step
    else {
        return None;
    };
    let namespace = match namespace {
        Namespace::Unprefixed => "",
        Namespace::Uri(uri) => uri,
        Namespace::Any => return None,
    };
    predicates
        .is_empty()
        .then(|| node.attribute_in(namespace, local))
}

/// Whether a long search can be spared, because the one document that it covers lacks the name.
fn finds_nothing(from: &[Node<'_>], axis: Axis, test: &Test) -> bool {
    let (
        Some(first),
        Some(last),
        Test::Name {
            local: Some(local), ..
        },
    ) = (from.first(), from.last(), test)
    else {
        return false;
    };
    let names = first.document().names();
    let length = if matches!(axis, Axis::Descendant | Axis::DescendantOrSelf) {
        first.extent()
    } else {
        0
    };
    length + from.len() > names.len()
        && std::ptr::eq(first.document(), last.document())
        && names.iter().all(|name| name.local != *local)
}

/// Adds the nodes of the axis that pass the test, nearest first, until there are `enough`. Gives the
/// number of visits.
#[inline]
fn select<'a>(
    node: Node<'a>,
    axis: Axis,
    test: &Test,
    found: &mut NodeList<'a>,
    enough: usize,
) -> usize {
    let mut selection = Selection {
        test,
        named: NodeKind::Element,
        found,
        enough,
    };
    match (axis, test) {
        (
            Axis::Descendant,
            Test::Name {
                local: Some(local), ..
            },
        ) => {
            let visited = selection.take(node.descendants_like(local));
            let last = found.last().filter(|_| found.len() == enough);
            let reached = last.map_or(node.extent(), |last| (last.index() - node.index()) as usize);
            visited + reached / KEYS_PER_VISIT
        }
        (Axis::Attribute, _) => {
            selection.named = NodeKind::Attribute;
            selection.take(node.attributes())
        }
        (Axis::Child, _) => selection.take(node.children()),
        (Axis::Descendant, _) => selection.take(node.descendants()),
        (Axis::DescendantOrSelf, _) => selection.take(once(node).chain(node.descendants())),
        (Axis::Parent, _) => selection.take(node.parent().into_iter()),
        (Axis::Ancestor, _) => selection.take(node.ancestors_or_self().skip(1)),
        (Axis::AncestorOrSelf, _) => selection.take(node.ancestors_or_self()),
        (Axis::FollowingSibling, _) => selection.take(node.following_siblings()),
        (Axis::PrecedingSibling, _) => selection.take(node.preceding_siblings()),
        (Axis::Following, _) => selection.take(node.following()),
        (Axis::Preceding, _) => selection.take(node.preceding()),
        (Axis::Itself, _) => selection.take(once(node)),
    }
}

struct Selection<'s, 'a> {
    test: &'s Test,
    named: NodeKind,
    found: &'s mut NodeList<'a>,
    enough: usize,
}

impl<'a> Selection<'_, 'a> {
    /// Each axis gets a loop of its own, with the test in it.
    #[inline(never)]
    fn take(&mut self, candidates: impl Iterator<Item = Node<'a>>) -> usize {
        let mut visited = 0;
        for candidate in candidates {
            visited += 1;
            if matches(self.test, self.named, candidate) {
                self.found.push(candidate);
                if self.found.len() == self.enough {
                    break;
                }
            }
        }
        visited
    }
}

/// `named` is the kind of node that a name test selects on this axis.
#[inline(always)]
pub(super) fn matches(test: &Test, named: NodeKind, node: Node<'_>) -> bool {
    match test {
        Test::Name { namespace, local } => {
            if node.kind() != named {
                return false;
            }
            let name = node.name();
            local
                .as_ref()
                .is_none_or(|local| is_same(local, &name.local))
                && match namespace {
                    Namespace::Unprefixed if named == NodeKind::Element => name.in_own_namespace,
                    Namespace::Unprefixed => name.namespace.is_empty(),
                    Namespace::Uri(uri) => is_same(uri, &name.namespace),
                    Namespace::Any => true,
                }
        }
        Test::Kind(kind, inner) => matches_kind(*kind, inner.as_deref(), node),
        Test::Node => true,
        Test::Text => node.kind() == NodeKind::Text,
        Test::Comment => node.kind() == NodeKind::Comment,
        Test::Instruction(target) => {
            node.kind() == NodeKind::Instruction
                && target
                    .as_deref()
                    .is_none_or(|target| target == node.local_name())
        }
    }
}

#[inline(never)]
fn matches_kind(kind: KindTest, inner: Option<&Test>, node: Node<'_>) -> bool {
    let (kind, named) = match kind {
        KindTest::Root => (NodeKind::Root, node.elements().next()),
        KindTest::Element => (NodeKind::Element, Some(node)),
        KindTest::Attribute => (NodeKind::Attribute, Some(node)),
    };
    let is_named = |inner| named.is_some_and(|named| matches(inner, named.kind(), named));
    node.kind() == kind && inner.is_none_or(is_named)
}
