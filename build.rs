//! Turns the manual in `docs/` into Help's pages, so that the two are one text.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "web")]
    help::write_pages();
}

#[cfg(feature = "web")]
mod help {
    use std::fmt::Write;
    use std::path::Path;
    use std::{env, fs};

    use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

    const GUIDE: &str = "guide";

    /// Writes the value of `PAGES` in `src/screens/help/manual.rs`.
    pub(crate) fn write_pages() {
        let names = page_names();
        let mut code = String::from("&[");
        for name in &names {
            let Page { headings, html } = render(name, &names);
            let headings = headings.iter().map(
                |Heading {
                     address,
                     text,
                     level,
                 }| {
                    format!("Heading {{ address: {address:?}, text: {text:?}, level: {level} }},")
                },
            );
            let headings: String = headings.collect();
            _ = write!(code, "Page {{ headings: &[{headings}], html: {html:?} }},");
        }
        code.push(']');
        let folder = env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
        fs::write(Path::new(&folder).join("help_pages.rs"), code).expect("OUT_DIR is writable");
    }

    struct Page {
        headings: Vec<Heading>,
        html: String,
    }

    struct Heading {
        address: String,
        text: String,
        level: usize,
    }

    fn read(name: &str) -> String {
        let path = format!("docs/{name}.md");
        println!("cargo::rerun-if-changed={path}");
        fs::read_to_string(&path).unwrap_or_else(|error| panic!("Help needs {path}: {error}"))
    }

    /// Help holds the guide and each page that the guide links to. They are in the order of their
    /// last links, which is that of the table at the guide's end.
    fn page_names() -> Vec<String> {
        let mut names = vec![GUIDE.to_owned()];
        for event in Parser::new_ext(&read(GUIDE), Options::ENABLE_TABLES) {
            if let Event::Start(Tag::Link { dest_url, .. }) = event
                && let Some(name) = dest_url.strip_suffix(".md")
            {
                names.retain(|known| known != name);
                names.push(name.to_owned());
            }
        }
        names
    }

    fn render(name: &str, names: &[String]) -> Page {
        let markdown = read(name);
        let mut source = Parser::new_ext(&markdown, Options::ENABLE_TABLES);
        let mut headings: Vec<Heading> = Vec::new();
        let mut events = Vec::new();
        while let Some(event) = source.next() {
            let mut take_until = |end: TagEnd| {
                let inner = source.by_ref();
                let inner = inner.take_while(|event| *event != Event::End(end));
                inner.collect::<Vec<_>>()
            };
            match event {
                // The screens themselves are a click away, and pictures would slow every start.
                Event::Start(Tag::Image { .. }) => _ = take_until(TagEnd::Image),
                Event::Start(Tag::Heading { level, .. }) => {
                    let inner = take_until(TagEnd::Heading(level));
                    let (text, level) = (plain_text(&inner), level as usize);
                    let section = (level > 1).then(|| slug(&text));
                    let address = address(name, section.as_deref());
                    // The product's name is the page's h1, so each heading goes down a level.
                    let (tag, id) = (format!("h{}", level + 1), &address[1..]);
                    events.push(markup(format!(r#"<{tag} id="{id}" tabindex="-1">"#)));
                    events.extend(inner);
                    events.push(markup(format!("</{tag}>")));
                    headings.push(Heading {
                        address,
                        text,
                        level,
                    });
                }
                Event::Start(Tag::Link { dest_url, .. }) => {
                    let inner = take_until(TagEnd::Link);
                    events.extend(link(&dest_url, inner, name, names));
                }
                Event::Start(Tag::Table(columns)) => {
                    let title = headings.last().map_or("", |heading| &heading.text);
                    let title = title.replace('"', "&quot;");
                    events.push(markup(format!(
                        r#"<div class="table" role="group" tabindex="0" aria-label="{title}">"#
                    )));
                    // An alignment would be a style attribute, which the content policy forbids.
                    let unaligned = vec![pulldown_cmark::Alignment::None; columns.len()];
                    events.push(Event::Start(Tag::Table(unaligned)));
                }
                Event::End(TagEnd::Table) => events.extend([event, markup("</div>".into())]),
                // A result such as <MDL is text, whatever follows it.
                Event::Html(text) | Event::InlineHtml(text) => events.push(Event::Text(text)),
                other => events.push(other),
            }
        }
        let mut html = String::new();
        html::push_html(&mut html, events.into_iter());
        Page { headings, html }
    }

    fn markup(html: String) -> Event<'static> {
        Event::InlineHtml(html.into())
    }

    /// A link to anything that Help lacks becomes words that say where it is.
    fn link<'a>(
        target: &str,
        mut inner: Vec<Event<'a>>,
        from: &str,
        names: &[String],
    ) -> Vec<Event<'a>> {
        let (file, section) = match target.split_once('#') {
            Some((file, section)) => (file, Some(section)),
            None => (target, None),
        };
        let name = if file.is_empty() {
            from
        } else {
            file.trim_end_matches(".md")
        };
        if names.iter().any(|known| known == name) {
            inner.insert(
                0,
                markup(format!(r#"<a href="{}">"#, address(name, section))),
            );
            inner.push(markup("</a>".into()));
        } else {
            let place = match file.strip_prefix("../") {
                _ if file.contains("://") => target.to_owned(),
                Some(path) => format!("{path} in the source code"),
                None => format!("docs/{file} in the source code"),
            };
            inner.push(Event::Text(format!(" ({place})").into()));
        }
        inner
    }

    fn address(name: &str, section: Option<&str>) -> String {
        match section {
            Some(section) => format!("#/help/{name}/{section}"),
            None => format!("#/help/{name}"),
        }
    }

    fn plain_text(events: &[Event]) -> String {
        let texts = events.iter().filter_map(|event| match event {
            Event::Text(text) | Event::Code(text) => Some(text.as_ref()),
            _ => None,
        });
        texts.collect()
    }

    /// This is GitHub's rule, so that one link works there and in Help.
    fn slug(heading: &str) -> String {
        let mut slug = heading.to_lowercase().replace(' ', "-");
        slug.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
        slug
    }
}
