//! A Schematron schema as a layer.

use super::{FileAddress, LayerId, Loader, ProfileFile};
use crate::language::compile::schematron::{SchemaUse, translate_schematron};
use crate::language::syntax::{ItemKind, Site, SourceFile, TakenSchema, parse_profile};
use std::sync::Arc;

impl Loader<'_> {
    /// Each `schematron` line makes a layer of its own.
    pub(super) fn take_schemas(&mut self, main: &ProfileFile, host: &FileAddress) -> Vec<LayerId> {
        let layers = main.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Schematron(taken) => self.take_schema(taken, host, &main.source),
            _ => None,
        });
        layers.collect()
    }

    fn take_schema(
        &mut self,
        taken: &TakenSchema,
        host: &FileAddress,
        source: &Arc<SourceFile>,
    ) -> Option<LayerId> {
        let kinds: Vec<&str> = taken.kinds.iter().map(|kind| kind.text.as_str()).collect();
        let spans = taken.kinds.iter().map(|kind| kind.span);
        let usage = SchemaUse {
            kinds: Some(kinds.join(", ")),
            kinds_site: spans
                .reduce(|first, last| first.to(last))
                .map(|span| source.site(span)),
            phase: taken.phase.as_deref(),
            is_private: true,
        };
        let address = self.file_beside(host, &taken.file.text);
        self.load_schema(&address, &usage, Some(source.site(taken.file.span)))
    }

    pub(super) fn load_schema(
        &mut self,
        address: &FileAddress,
        usage: &SchemaUse<'_>,
        named_at: Option<Site>,
    ) -> Option<LayerId> {
        let translation = match translate_schematron(&address.path, usage, self.options) {
            Ok(translation) => translation,
            Err(refusal) => return self.give_up(refusal.problem, refusal.site.or(named_at)),
        };
        let source = translation.source;
        let (items, errors) = parse_profile(source.text(), self.options.limits.expression_depth);
        for error in errors {
            let site = source.site(error.span);
            self.give_up::<()>(error.into(), Some(site));
        }
        let ItemKind::Profile { name, title } = &items.first()?.kind else {
            return None;
        };
        let site = Some(source.site(name.span));
        let name = name.text.clone();
        let title = title.clone();
        let file = ProfileFile {
            source,
            items,
            code_lists: translation.other_files,
        };
        let layer = self.add_layer(name, title, false, Vec::new(), vec![file], site);
        self.base = self.base.and(Some(layer));
        Some(layer)
    }
}
