; What tree-sitter lets through in JavaScript alone.

(lexical_declaration "const" (variable_declarator !value) @odd)
(formal_parameters (rest_pattern) . "," @odd)
(class_heritage
  [(binary_expression) (unary_expression) (arrow_function) (yield_expression)
   (ternary_expression) (assignment_expression)] @odd)
(using_declaration (variable_declarator !value) @odd)

; function f(a. b)
(formal_parameters [(member_expression) (subscript_expression)] @odd)
