; What tree-sitter lets through in Rust.

; Outside a function
(source_file [(let_declaration) (empty_statement)] @odd)
(source_file (expression_statement (_) @odd (#not-match? @odd "^[\\w:]+\\s*!\\s*[(\\[]")))
(declaration_list (let_declaration) @odd)
(declaration_list [(struct_item) (enum_item) (function_item) (use_declaration)]
  . (empty_statement) @odd)
; Macro calls that need a semicolon
([(source_file (macro_invocation (token_tree) @odd))
  (declaration_list (macro_invocation (token_tree) @odd) .)
  (declaration_list
    (macro_invocation (token_tree) @odd) . [(function_item) (macro_invocation) (attribute_item)])
  (block
    (macro_invocation (token_tree) @odd)
    . [(let_declaration) (expression_statement) (call_expression) (macro_invocation) (identifier)])]
 (#not-match? @odd "^[{]"))
; Parameters without types
(function_item
  (parameters
    [(type_identifier) (primitive_type) (generic_type) (reference_type) (tuple_type) (function_type)]
    @odd))
; Chained comparisons
(binary_expression
  left: (binary_expression operator: ["==" "!=" "<" "<=" ">" ">="])
  operator: ["==" "!=" "<" "<=" ">" ">="] @odd)
; Out of place
(field_initializer_list (base_field_initializer) . "," @odd)
(function_modifiers ["unsafe" (extern_modifier)] ["async" "const"] @odd)
(function_modifiers (extern_modifier) "unsafe" @odd)
(function_modifiers "async" "const" @odd)
(arguments "(" . "," @odd)
(field_initializer_list "{" . "," @odd)
((escape_sequence) @odd (#not-match? @odd "^.(?:[nrt0\\\\'\"\r\n]|[xu]..)"))
