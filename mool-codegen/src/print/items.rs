//! Formats items, with the blank lines between them that prettyplease leaves out.

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::Visit;
use syn::{File, ImplItem, Item, ItemMod};

const DEEPEST_INDENT: usize = 160;

/// The items as whole lines, indented as they would be `depth` modules down.
pub fn format(tokens: TokenStream, depth: usize) -> String {
    let Some(mut file) = syn::parse2::<File>(tokens.clone()).ok().filter(can_be_formatted) else {
        // rustc explains what is wrong with them better than syn does.
        return format!("{tokens}\n");
    };
    space_out(&mut file.items);
    for _ in 0..depth {
        let mut wrapper: ItemMod = syn::parse_quote!(
            mod wrapper {}
        );
        wrapper.content = Some((Default::default(), file.items));
        file.items = vec![Item::Mod(wrapper)];
    }
    let text = prettyplease::unparse(&file);
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let unwrapped = lines.get(depth..lines.len().saturating_sub(depth)).unwrap_or_default();
    with_visible_controls(unwrapped.iter().map(|line| with_bounded_indent(line)).collect())
}

pub fn is_public_module(item: &TokenStream) -> bool {
    let words = item.clone().into_iter().filter(|tree| matches!(tree, TokenTree::Ident(_)));
    words.take(2).map(|word| word.to_string()).eq(["pub", "mod"])
}

/// Finds syntax that syn takes without understanding it, at which prettyplease would panic.
#[derive(Default)]
struct Oddities {
    found: bool,
}

macro_rules! note_verbatim {
    ($($visit:ident: $node:ident),*) => {$(
        fn $visit(&mut self, node: &syn::$node) {
            self.found |= matches!(node, syn::$node::Verbatim(_));
            syn::visit::$visit(self, node);
        }
    )*};
}

impl Visit<'_> for Oddities {
    note_verbatim! {
        visit_expr: Expr, visit_foreign_item: ForeignItem, visit_impl_item: ImplItem, visit_item: Item,
        visit_pat: Pat, visit_trait_item: TraitItem, visit_type: Type, visit_type_param_bound: TypeParamBound
    }
}

fn can_be_formatted(file: &File) -> bool {
    let mut oddities = Oddities::default();
    oddities.visit_file(file);
    !oddities.found
}

/// Without a bound, the text of nested code would grow with the square of its depth.
fn with_bounded_indent(line: &str) -> &str {
    let indent = line.len() - line.trim_start_matches(' ').len();
    &line[indent.saturating_sub(DEEPEST_INDENT)..]
}

/// An empty verbatim item prints as a blank line.
fn space_out(items: &mut Vec<Item>) {
    for item in items.iter_mut() {
        match item {
            Item::Mod(ItemMod { content: Some((_, inner)), .. }) => space_out(inner),
            Item::Impl(block) => separate(&mut block.items, ImplItem::Verbatim, |item| {
                matches!(item, ImplItem::Const(_) | ImplItem::Type(_))
            }),
            _ => {}
        }
    }
    separate(items, Item::Verbatim, |item| matches!(item, Item::Use(_)));
}

fn separate<T>(items: &mut Vec<T>, verbatim: fn(TokenStream) -> T, is_short: fn(&T) -> bool) {
    for item in std::mem::take(items) {
        if items.last().is_some_and(|last| !(is_short(last) && is_short(&item))) {
            items.push(verbatim(TokenStream::new()));
        }
        items.push(item);
    }
}

/// prettyplease copies a doc comment as it is, and rustc refuses one that holds a carriage return
/// or changes the direction of text. Inside a literal, the escape means the same as the character.
fn with_visible_controls(text: String) -> String {
    let is_hidden = |letter: char| {
        (letter.is_control() && !matches!(letter, '\n' | '\t'))
            || matches!(letter, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(is_hidden) {
        return text;
    }
    let shown = |letter: char| {
        if is_hidden(letter) { letter.escape_unicode().to_string() } else { letter.to_string() }
    };
    text.chars().map(shown).collect()
}
