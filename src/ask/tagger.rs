//! The JSON in which a tagger gives each token's alternatives.

use serde_json::Value;

use super::Machine;
use super::alternatives::Alternative;
use super::input::{Input, tidied};
use crate::base::id::Id;
use crate::base::text::shortened;
use crate::grammar::RuleId;

const KEYS: [&str; 5] = ["word", "tag", "tree", "weight", "log_weight"];

impl Machine {
    /// Reads a JSON list of tokens. The error says what is wrong with it.
    pub fn alternatives(&self, line: &str) -> Result<Input, String> {
        let value: Value =
            serde_json::from_str(line).map_err(|error| format!("it is not JSON: {error}"))?;
        let tokens =
            value.get("tokens").unwrap_or(&value).as_array().ok_or("it is not a list of tokens")?;
        let (mut words, mut offers) = (Vec::new(), Vec::new());
        for (token, number) in tokens.iter().zip(1..) {
            let (word, offered) =
                self.token(token).map_err(|cause| format!("token {number}: {cause}"))?;
            words.push(word);
            offers.push(offered);
        }
        Ok(self.with_alternatives(words.iter().map(|word| &**word), offers))
    }

    /// A word, a list of readings, or an object with both.
    fn token(&self, token: &Value) -> Result<(Box<str>, Vec<Alternative>), String> {
        let (word, readings) = match token.get("readings") {
            Some(readings) => (text(token, "word")?, readings),
            None => (None, token),
        };
        let readings = readings.as_array().map_or(std::slice::from_ref(readings), Vec::as_slice);
        let offered = readings.iter().map(|reading| self.alternative(reading, word.as_deref()));
        let offered = offered.collect::<Result<Vec<Alternative>, String>>()?;
        let word =
            word.or_else(|| Some(offered.first()?.word.clone())).ok_or("it has no readings")?;
        Ok((word, offered))
    }

    fn alternative(&self, reading: &Value, word: Option<&str>) -> Result<Alternative, String> {
        if let Some(word) = reading.as_str() {
            return Ok(Alternative {
                word: tidied(word).into(),
                tag: None,
                rules: None,
                cost: 0.0,
            });
        }
        let fields = reading.as_object().ok_or("a reading is a word or an object")?;
        if let Some(key) = fields.keys().find(|key| !KEYS.contains(&key.as_str())) {
            return Err(format!(
                "a reading has no field `{}`, only {}",
                shortened(key),
                KEYS.join(", ")
            ));
        }
        let (tag, tree) = (text(reading, "tag")?, text(reading, "tree")?);
        let word = text(reading, "word")?.or(word.map(Box::from)).or(tag.clone()).or(tree.clone());
        Ok(Alternative {
            word: word.ok_or("a reading needs a word, a tag or a tree")?,
            tag,
            rules: tree.map(|name| self.rules_named(&name)).transpose()?,
            cost: cost(reading)?,
        })
    }

    fn rules_named(&self, name: &str) -> Result<Vec<RuleId>, String> {
        let grammar = self.content.grammar();
        let Some((grammar, dictionary)) =
            grammar.and_then(|own| Some((own, own.dictionary.as_ref()?)))
        else {
            return Err("only a grammar with anchors takes the name of a tree".to_owned());
        };
        let all = RuleId::all(grammar.rules.len());
        let mut rules: Vec<RuleId> =
            all.filter(|&rule| grammar.rules[rule].name.as_deref() == Some(name)).collect();
        if rules.is_empty() {
            let families = dictionary.families.iter().filter(|family| &*family.name == name);
            rules.extend(families.flat_map(|family| &family.members));
        }
        Some(rules)
            .filter(|rules| !rules.is_empty())
            .ok_or(format!("no tree or family is named `{}`", shortened(name)))
    }
}

fn text(object: &Value, key: &str) -> Result<Option<Box<str>>, String> {
    match object.get(key) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) => Ok(Some(tidied(text).into())),
        Some(_) => Err(format!("`{key}` is not a string")),
    }
}

/// Infinite for a weight of 0.
fn cost(reading: &Value) -> Result<f64, String> {
    let log_weight = match (reading.get("weight"), reading.get("log_weight")) {
        (None, None) => Some(0.0),
        (Some(weight), None) => weight.as_f64().filter(|&weight| weight >= 0.0).map(f64::ln),
        (None, Some(log)) => log.as_f64().filter(|log| log.abs() < 1e5),
        (Some(_), Some(_)) => return Err("a reading has both `weight` and `log_weight`".to_owned()),
    };
    let cause =
        "`weight` is a number of at least 0, and `log_weight` one between -100000 and 100000";
    log_weight.map(|log| 0.0 - log).ok_or(cause.to_owned())
}
