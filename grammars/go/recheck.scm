; What tree-sitter lets through in Go.

; Outside a function
(source_file
  [(expression_statement) (short_var_declaration) (assignment_statement) (block) (if_statement)
   (for_statement) (return_statement) (labeled_statement) (defer_statement) (go_statement)
   (inc_statement) (expression_switch_statement) (empty_statement)] @odd)
; Parameters with and without names
(parameter_list (parameter_declaration name: (_)) . (parameter_declaration !name) @odd)
(parameter_list (parameter_declaration !name) . (parameter_declaration name: (_)) @odd)
; What is no name, before `:=`
(short_var_declaration left: (expression_list
  [(selector_expression) (index_expression) (call_expression) (unary_expression)
   (binary_expression) (parenthesized_expression) (int_literal) (interpreted_string_literal)] @odd))
; `&&` taken apart
(unary_expression operator: "&" operand: (unary_expression operator: "&") @odd)
; `++` taken apart
(unary_expression operator: ["+" "-"] operand: (unary_expression operator: ["+" "-"]) @odd)
(binary_expression operator: ["+" "-"] right: (unary_expression operator: ["+" "-"]) @odd)
; Out of place
(argument_list (variadic_argument) . "," . (_) @odd)
(parameter_list (variadic_parameter_declaration) . "," . (parameter_declaration) @odd)
(range_clause left: (expression_list "," "," @odd))
; Keywords as names
([(identifier) (field_identifier) (type_identifier)] @odd
 (#any-of? @odd
  "break" "case" "chan" "const" "continue" "default" "defer" "else" "fallthrough" "for" "func" "go"
  "goto" "if" "import" "interface" "map" "package" "range" "return" "select" "struct" "switch"
  "type" "var"))
((escape_sequence) @odd (#not-match? @odd "^.(?:[abfnrtv\\\\\"]|[0-7xuU]..)"))
