//! Writes the class itself: the attribute, or the `extern class`.

use super::spell::list;
use super::{Writer, braces, text_if};
use crate::model::{Block, Mark, Method, Route};

impl Writer<'_> {
    pub fn attribute(&mut self, usage: &str) -> String {
        self.note("the attribute");
        let options = list("; ", &self.options(), "");
        format!(
            "#[mool::class({}{} = {usage}{options}\n)]\n",
            self.class.visibility, self.class.name
        )
    }

    pub fn extern_class(&mut self, usage: &str) -> String {
        let class = self.class;
        let mut body = format!("usage {usage};\n\n");
        for index in class.held_types() {
            for block in [Block::First, Block::Renamed, Block::Fixed, Block::Trait] {
                body += &self.block(index, block);
            }
        }
        let options = list("#[mool(", &self.options(), ")]\n");
        braces(&format!("{options}{}extern class {}", class.visibility, class.name), &body)
    }

    fn options(&mut self) -> Vec<String> {
        let mut options = Vec::new();
        if self.class.has_any {
            options.push("any".to_owned());
        }
        if self.class.has_module_option {
            self.note("`module =`");
            options.push(format!("module = {}", self.class.module));
        }
        options
    }

    fn block(&self, index: usize, block: Block) -> String {
        let class = self.class;
        let methods = class.methods_in(index, block);
        let mut items = match block {
            Block::First => self.constructors_of(index).map(|it| it.signature() + ";\n").collect(),
            _ if methods.is_empty() => return String::new(),
            Block::Renamed | Block::Fixed => String::new(),
            Block::Trait => "type Out = i8;\n".to_owned(),
        };
        items.extend(methods.into_iter().map(|it| self.declaration(&class.methods[it])));
        let cfg = text_if(class.types[index].has_cfg, Mark::CfgOn.attribute());
        class.in_block(block, &braces(&format!("{cfg}{}", self.header(index, block)), &items))
    }

    fn declaration(&self, method: &Method) -> String {
        let head = method.mark.attribute().to_owned() + &self.signature(method, method.receiver);
        if method.route != Route::Adapter {
            return head + ";\n";
        }
        let argument = method.argument.map(|(name, _)| format!(", {name}")).unwrap_or_default();
        let wait = text_if(method.is_async, ".await");
        braces(&head, &format!("{ADAPTER_EVENT}\nself.{}(way{argument}){wait}", method.name))
    }
}

/// Shows that an adapter's body ran. A walk on the bare type says the same before the call.
pub const ADAPTER_EVENT: &str = "saw(&\"adapter\");";
