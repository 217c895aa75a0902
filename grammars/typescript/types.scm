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

; Flow's forms: `delay:? number`, `A<*>`, `{| a: A |}`, `(a: A)` and `import typeof`
[(flow_maybe_type) (existential_type) "{|"] @odd
(parenthesized_expression (type_annotation) @odd)
(import_statement "typeof" @odd)

; A<B,> and `class A extends B, C`
(type_arguments "," . ">" @odd)
(extends_clause "," @odd)
; a as B⏎.c()
(call_expression function: (as_expression) @odd)
(if_statement [(type_alias_declaration) (interface_declaration) (enum_declaration)] @odd)
(export_statement "default" [(type_alias_declaration) (enum_declaration)] @odd)

; What only a class or a namespace may hold.
(interface_body (export_statement) @odd)
(object_type (export_statement) @odd)
(property_signature [(accessibility_modifier) "static"] @odd)
(interface_body (method_signature [(accessibility_modifier) "static" "async"] @odd))
(object (method_definition [(accessibility_modifier) "static" "?"] @odd))

; function f(a. b)
(formal_parameters (_ pattern: [(member_expression) (subscript_expression)] @odd))
