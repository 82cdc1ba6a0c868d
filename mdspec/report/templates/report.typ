{## A value is printed as a Typst string, so it stands where code does, or after a `#`. ##}
#let ink = rgb("#1d2733")
#let grey = rgb("#5b6673")
#let rule = rgb("#d5dbe2")
#let wash = rgb("#f3f5f8")
#let accent = rgb("#1f4e79")
#let fonts = ("Libertinus Serif", "DejaVu Sans")
{% block settings %}{% endblock %}

#let colours(status) = (
  pass: (rgb("#1e6b3c"), rgb("#e9f4ec")),
  fail: (rgb("#b3261e"), rgb("#fcebea")),
  waived: (rgb("#8a5a00"), rgb("#fdf3dc")),
).at(status, default: (grey, wash))
#let faint(body) = text(fill: grey, body)
#let caps(body, fill: grey) = text(font: "DejaVu Sans", size: 6.2pt, tracking: 0.3pt, fill: fill, upper(body))
#let long = metadata("long")
#let target(name) = [#metadata(none)#label(name)]

#let badge(status, word) = {
  let (dark, light) = colours(status)
  let (front, back) = if status == "fail" { (white, dark) } else { (dark, light) }
  box(
    fill: back, stroke: 0.5pt + dark, radius: 1pt, inset: (x: 3pt), outset: (y: 2.2pt),
    text(font: "DejaVu Sans", size: 6pt, weight: "bold", fill: front, word.replace(" ", "\u{a0}")),
  )
}

#let used(filled, number, status) = {
  let dark = colours(status).first()
  box[#box(width: 32pt, height: 5.5pt, stroke: 0.5pt + dark, align(left, rect(width: filled * 100%, height: 100%, fill: dark)))#h(4pt)#number]
}

#let title-of(level, number, words, anchor, status) = {
  if level == 4 {
    block(above: 11pt, below: 5pt, sticky: true, strong(caps(words, fill: accent)))
  } else {
    let numbered = if number == "" { words } else [#number#" "#h(0.3em)#words]
    block(
      above: (20pt, 16pt, 16pt).at(level - 1), below: 7pt, sticky: true, breakable: false, width: 100%,
      stroke: if level == 1 { (bottom: 1pt + accent) }, inset: (bottom: if level == 1 { 4pt } else { 0pt }),
      grid(columns: (1fr, auto), align: horizon, target(anchor) + heading(level: level, numbered), status),
    )
  }
}

#let paragraph(style, body) = {
  if style == "small" {
    block(above: 6pt, below: 6pt, sticky: true, text(size: 9pt, fill: grey, body))
  } else if style == "footnote" {
    block(above: 4pt, text(size: 8.2pt, fill: grey, body))
  } else if style == "warning" {
    block(width: 100%, fill: rgb("#fdf3dc"), stroke: (left: 2pt + rgb("#c98a00")), inset: 5pt, body)
  } else {
    block(below: 9pt, sticky: style == "lead", body)
  }
}

#let group(count, body) = table.header(
  level: 2, repeat: false, table.cell(colspan: count, fill: wash, inset: 4pt, text(weight: "semibold", body)),
)
// A row stays on one sheet, unless it is so long that it might not fit.
#let cells(count, rows) = rows.map(row => if row.len() == 1 and count > 1 { group(count, row.first()) } else {
  row.map(body => table.cell(breakable: body.has("children") and body.children.any(part => part == long), body))
}).flatten()

#let listed(dense, shares, titles, ..rows) = block(above: 6pt, below: if dense { 5pt } else { 9pt }, {
  set text(size: if dense { 8.2pt } else { 9.2pt })
  set par(leading: 0.45em)
  table(
    columns: shares, inset: if dense { (left: 0pt, right: 3pt, y: 2.8pt) } else { (left: 0pt, right: 6pt, y: 3.1pt) },
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + grey } else { 0.4pt + rule }),
    table.header(..titles.map(if dense { faint } else { caps })), ..cells(shares.len(), rows.pos()),
  )
})

// Lines are broken by an estimate. A full one is measured, and set smaller if it is too long all the same.
#let equation(body, full) = block(above: 4pt, below: 0pt, {
  set text(size: 9.5pt, top-edge: "bounds", bottom-edge: "bounds")
  set par(leading: 0pt)
  if not full { box(body) } else {
    layout(room => {
      let width = measure(body).width
      let whole = box(width: width + 1pt, body)
      if width <= room.width { whole } else { scale(room.width / width * 100%, reflow: true, whole) }
    })
  }
})

#let remark(body) = block(above: 4pt, text(size: 8.2pt, fill: grey, body))

#let working(checks, ..rows) = block(above: 5pt, below: 9pt, {
  set text(size: 8.8pt)
  set par(leading: 0.4em)
  table(
    columns: (26%, 1fr, if checks { 62pt } else { 16pt }),
    align: (left + horizon, left + horizon, right + horizon),
    inset: (x, _) => (left: 0pt, right: if x == 2 { 0pt } else { 7pt }, y: 3.5pt),
    stroke: (_, y) => (top: if y == 0 { 0.6pt + grey } else { 0.4pt + rule }, bottom: 0.4pt + rule),
    ..cells(3, rows.pos().map(row => if checks and row.len() == 3 {
      (..row.slice(0, 2), { set par(leading: 5.5pt); row.last() })
    } else { row })),
  )
})

#let pictured(body, caption) = block(above: 10pt, below: 10pt, width: 100%, breakable: false, align(center)[
  #body
  #block(above: 5pt, text(size: 9pt, fill: grey, caption))
])

#let listing(stretches) = block(width: 100%, fill: wash, inset: 6pt, {
  set text(font: "DejaVu Sans Mono", size: 6.4pt)
  for (colour, words) in stretches { text(fill: if colour == none { ink } else { colour }, words) }
})

#set document(title: {{ document.title }}, author: {{ document.project.author }}, date: none)
#set text(font: fonts, size: 10pt, fill: ink, lang: "en", number-width: "tabular")
#set smartquote(enabled: false)
#show link: set text(fill: accent)
#show raw: set text(size: 1.02em)
#show heading: set block(above: 0pt, below: 0pt)
#show heading: set text(size: 11pt, weight: "semibold")
#show heading.where(level: 1): set text(size: 14pt, fill: accent)
#show heading.where(level: 2): set text(size: 12pt)
#show outline.entry: set block(above: 4.5pt)
#show outline.entry: it => { show link: set text(fill: ink); it }
#show outline.entry.where(level: 1): set text(weight: "semibold")
#set outline.entry(fill: repeat(faint[.], gap: 3pt))
#set page(
  paper: if {{ paper }} == "letter" { "us-letter" } else { "a4" },
  margin: (left: 22mm, right: 16mm, top: 23mm, bottom: 20mm),
  header: {% block header %}context if here().page() > 1 {
    set text(size: 8.5pt, fill: grey)
    block(
      width: 100%, stroke: (bottom: 0.4pt + grey), inset: (bottom: 4pt),
      grid(columns: (1fr, auto), gutter: 1em, {{ document.title | truncate(90) }}, {{ document.identity | truncate(60) }}),
    )
  }{% endblock %},
  footer: {% block footer %}context {
    set text(size: 8.5pt, fill: grey)
    [#{{ document.program }} #h(1fr) Sheet #counter(page).display() of #counter(page).final().first()]
  }{% endblock %},
)
{% block style %}{% endblock %}

{% block title_block %}
#let field(name, value) = stack(spacing: 5pt, caps(name), if value == "" { hide[X] } else { value })
#let band(..parts) = grid(
  columns: (1fr,) * parts.pos().len(), inset: (x: 9pt, y: 6pt),
  stroke: (x, _) => (top: 0.5pt + ink, left: if x > 0 { 0.5pt + ink }), ..parts,
)
#block(stroke: 1pt + ink, width: 100%, stack(
  grid(
    columns: (1fr, auto), inset: (x: 9pt, y: 11pt), align: horizon,
    stack(spacing: 7pt, caps("Design calculation"), text(size: 20pt, weight: "semibold", {{ document.title }})),
    {% if document.logo %}{{ document.logo | image(130, 40) }},{% endif %}

  ),
  band({% for name, value in document.particulars %}field({{ name }}, {{ value }}), {% endfor %}),
  band({% for role, name in document.signatories %}stack(
    field({{ role }}, {{ name }}), 20pt, line(length: 100%, stroke: (paint: grey, thickness: 0.5pt, dash: "dotted")),
    3pt, text(size: 7pt, fill: grey, "Signature and date"),
  ), {% endfor %}),
))
{% endblock %}

{% block verdict %}
#let (dark, light) = colours({{ document.verdict.status }})
#block(above: 12pt, width: 100%, fill: light, stroke: (left: 4pt + dark), inset: (x: 11pt, y: 9pt), grid(
  columns: (auto, 1fr), gutter: 14pt, align: horizon,
  text(size: 16pt, weight: "bold", fill: dark, {{ document.verdict.headline }}), {{ document.verdict.detail }},
))
{{ document.front | blocks }}
{% endblock %}

{% block contents %}
{% if document.contents %}
#block(above: 20pt, breakable: {{ "true" if document.contents | length > 50 else "false" }} == "true")[
  #block(below: 8pt, sticky: true, width: 100%, stroke: (bottom: 1pt + accent), inset: (bottom: 4pt),
    heading(outlined: false, bookmarked: true, "Contents"))
  #text(size: 9.5pt, outline(title: none, indent: 1.2em))
]
{% endif %}
{% endblock %}

{% block body %}
{{ document.body | blocks }}
{% endblock %}
