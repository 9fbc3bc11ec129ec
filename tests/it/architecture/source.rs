//! The files of `src/` as syntax, without their tests.

use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;

use crate::support::common::root;

pub struct SourceFile {
    /// The module's path from the crate's root, which is empty for `lib.rs`.
    pub module: Vec<String>,
    pub items: Vec<syn::Item>,
}

/// `lib.rs` and every file that it includes outside tests.
pub fn library() -> Vec<SourceFile> {
    let mut files = Vec::new();
    read_module(&root().join("src/lib.rs"), Vec::new(), &mut files);
    assert!(files.len() > 100, "the modules were not found");
    files
}

fn read_module(path: &Path, module: Vec<String>, files: &mut Vec<SourceFile>) {
    let file = SourceFile::parse(module, &std::fs::read_to_string(path).unwrap());
    for item in &file.items {
        if let syn::Item::Mod(child) = item
            && child.content.is_none()
        {
            let module = [&file.module[..], &[child.ident.to_string()]].concat();
            let folder = root().join("src").join(module.join("/"));
            let path = if folder.join("mod.rs").exists() {
                folder.join("mod.rs")
            } else {
                folder.with_extension("rs")
            };
            read_module(&path, module, files);
        }
    }
    files.push(file);
}

impl SourceFile {
    pub fn parse(module: Vec<String>, text: &str) -> Self {
        let mut items = syn::parse_file(text).unwrap().items;
        items.retain(|item| !is_test_module(item));
        Self { module, items }
    }

    pub fn name(&self) -> String {
        self.module.join("::")
    }

    /// Every path of two or more segments as it is written, in imports, code and macros.
    pub fn paths(&self) -> Vec<Vec<String>> {
        let mut found = Vec::new();
        for item in &self.items {
            collect_paths(&[], item.to_token_stream(), &mut found);
        }
        found
    }

    /// The text of every string literal outside attributes, and so outside doc comments.
    pub fn strings(&self) -> Vec<String> {
        let mut found = Vec::new();
        for item in &self.items {
            collect_strings(item.to_token_stream(), &mut found);
        }
        found
    }

    /// The names of the structs, enums, traits and aliases that the file defines.
    pub fn types(&self) -> Vec<String> {
        let names = self.items.iter().filter_map(|item| match item {
            syn::Item::Struct(item) => Some(&item.ident),
            syn::Item::Enum(item) => Some(&item.ident),
            syn::Item::Trait(item) => Some(&item.ident),
            syn::Item::Type(item) => Some(&item.ident),
            _ => None,
        });
        names.map(ToString::to_string).collect()
    }

    /// The names of the types that the file gives methods of their own.
    pub fn types_given_methods(&self) -> Vec<String> {
        let mut names = Vec::new();
        for item in &self.items {
            if let syn::Item::Impl(block) = item
                && block.trait_.is_none()
                && let syn::Type::Path(named) = &*block.self_ty
            {
                names.extend(
                    named
                        .path
                        .segments
                        .last()
                        .map(|last| last.ident.to_string()),
                );
            }
        }
        names
    }
}

fn is_test_module(item: &syn::Item) -> bool {
    let syn::Item::Mod(module) = item else {
        return false;
    };
    let test_only: syn::Attribute = syn::parse_quote!(#[cfg(test)]);
    module.attrs.contains(&test_only)
}

/// `prefix` is the path before the braces of a `use`, within which `tokens` stand.
fn collect_paths(prefix: &[String], tokens: TokenStream, found: &mut Vec<Vec<String>>) {
    let mut path = prefix.to_vec();
    let mut colons = 0;
    for token in tokens {
        if is_mark(&token, ':') {
            colons += 1;
            continue;
        }
        let is_continued = std::mem::take(&mut colons) == 2;
        if !is_continued && path.len() > prefix.len() {
            let complete = std::mem::replace(&mut path, prefix.to_vec());
            if complete.len() > 1 {
                found.push(complete);
            }
        }
        match token {
            TokenTree::Group(group) if is_continued => {
                collect_paths(
                    &std::mem::replace(&mut path, prefix.to_vec()),
                    group.stream(),
                    found,
                );
            }
            TokenTree::Group(group) if is_visibility(group.stream()) => {}
            TokenTree::Group(group) => collect_paths(&[], group.stream(), found),
            TokenTree::Ident(_) => path.push(token.to_string()),
            _ if is_continued => path.push(token.to_string()),
            _ => {}
        }
    }
    if path.len() > prefix.len().max(1) {
        found.push(path);
    }
}

/// Whether `tokens` are the inside of `pub(in …)`, which names a module without using it.
fn is_visibility(tokens: TokenStream) -> bool {
    matches!(tokens.into_iter().next(), Some(TokenTree::Ident(word)) if word == "in")
}

fn collect_strings(tokens: TokenStream, found: &mut Vec<String>) {
    let mut follows_hash = false;
    for token in tokens {
        match &token {
            TokenTree::Group(group) if follows_hash && group.delimiter() == Delimiter::Bracket => {}
            TokenTree::Group(group) => collect_strings(group.stream(), found),
            TokenTree::Literal(literal) => {
                if let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) {
                    found.push(text.value());
                }
            }
            _ => {}
        }
        follows_hash = is_mark(&token, '#');
    }
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

#[test]
fn paths_and_strings_are_found_wherever_they_stand() {
    let text = r#"
        use super::{a::{B, C}, d::*};
        /// Doc
        pub(in crate::x) fn f(e: crate::e::E) { g!("Text", h::i()) }
        #[cfg(test)]
        mod tests { use super::j; }
    "#;
    let file = SourceFile::parse(Vec::new(), text);
    let paths: Vec<String> = file.paths().iter().map(|path| path.join("::")).collect();
    assert_eq!(
        paths,
        [
            "super::a::B",
            "super::a::C",
            "super::d::*",
            "crate::e::E",
            "h::i"
        ]
    );
    assert_eq!(file.strings(), ["Text"]);
}
