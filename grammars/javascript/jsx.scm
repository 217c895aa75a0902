; What tree-sitter lets through in JSX.

(jsx_opening_element attribute: (jsx_expression . (_) @odd) (#not-match? @odd "^[./]"))
(jsx_self_closing_element attribute: (jsx_expression . (_) @odd) (#not-match? @odd "^[./]"))
(jsx_self_closing_element !name) @odd
(jsx_attribute (jsx_expression "{" . ["}" (spread_element)] @odd))
(jsx_element
  (jsx_opening_element name: (_) @odd)
  (jsx_closing_element name: (_) @closing)
  (#not-eq? @odd @closing))
(jsx_element (jsx_opening_element "<" . ">") (jsx_closing_element name: (_) @odd))
(jsx_element (jsx_opening_element name: (_) @odd) (jsx_closing_element "</" . ">"))
