; What tree-sitter lets through in TypeScript alone.

(lexical_declaration "const" (variable_declarator !value !type) @odd)
(class_body "," @odd)
(formal_parameters (required_parameter (rest_pattern)) . "," . (required_parameter) @odd)
(interface_body "{" . [";" ","] @odd)
; A || B
(union_type "|" . (union_type . "|") @odd)
(intersection_type "&" . (intersection_type . "&") @odd)
((type_identifier) @odd
 (#any-of? @odd
  "break" "case" "catch" "class" "continue" "default" "delete" "do" "else" "enum" "export"
  "extends" "finally" "for" "function" "if" "import" "in" "instanceof" "return" "switch" "throw"
  "try" "var" "while" "with"))
