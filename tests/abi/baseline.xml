<abi-corpus version='2.1' architecture='elf-amd-x86_64'>
  <elf-variable-symbols>
    <elf-symbol name='constant_LATSIZE_BOUNDS' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_BUFFER_TOO_SMALL' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_CELL' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_CLAIM_INTERIOR' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_CLAIM_SOLVE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_CLAIM_WIDTH' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_DEGREE_PARTIAL' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_DEGREE_TOTAL' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_DEPENDENT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_DOUBLE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_EMPTY' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_EQUATIONS' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_EXTENTS' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_FACETS' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_FLOAT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_FORM' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_GENERATORS' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_INEXACT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_INFINITE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_INT64' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_INTERNAL' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_INVALID_ARGUMENT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_INVALID_NORM' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_INVERSE_MATRIX' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_INVERSE_SHIFT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_LIMIT_REACHED' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_MALFORMED_TEXT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_MATRIX' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_METHOD_DEFAULT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_METHOD_PAPER' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_MINIMA' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_NORM_EUCLIDEAN' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_NORM_MAX' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_NORM_SUM' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_NOT_FINITE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_NOT_POSITIVE_DEFINITE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_NOT_SOLID' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_NOT_SYMMETRIC' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_NO_POINTS' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_NULL_POINTER' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_OK' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_OUT_OF_MEMORY' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_OVERFLOW' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_RATIO' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_SENSE_DEFAULT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_SENSE_MAX' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_SENSE_MIN' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_SHAPE_CROSS_POLYTOPE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_SHAPE_CUBE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_SHAPE_POLYTOPE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_SHAPE_SIMPLEX' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_SHIFT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_STOPPED' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_TEXT' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_TOO_COARSE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_TOO_LARGE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_UNBOUNDED' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_UNBOUNDED_OBJECTIVE' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_UNSUPPORTED_DIMENSION' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_VALUES' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_VERSION_MAJOR' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_WRONG_BODY' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_ZERO_DENOMINATOR' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='constant_LATSIZE_ZERO_NORM' size='4' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_automorphisms' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_basis' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_bounded_closest' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_box' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_branching_direction' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_certify' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_close_vectors' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_closest' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_conflict' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_dim' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_direction' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_equivalence' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_fit' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_free' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_ball_inequalities' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_ball_vertices' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_cell' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_exact_maximiser' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_exact_norm' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_generators' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_gram' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_inequalities' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_lengths_and_angles' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_maximiser' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_model' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_model_text' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_norm' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_points' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_polyhedron' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_real_norm' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_from_support' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_hull' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_integer_count' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_integer_maximum' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_integer_point' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_integer_points' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_interior_count' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_interior_point' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_interior_points' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_linear_equivalence' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_linear_normal_form' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_minima' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_minimum_images' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_nearest_vectors' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_norm' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_normal_form' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_points' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_quick_basis' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_row_name' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_set_options' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_short_vector_array' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_short_vectors' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_shortest_vectors' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_simplex' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_solve' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_space_dim' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_span' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_variable_name' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_body_width' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_cube_size' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_cube_size_batch' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_least_degree' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_reduce' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_reduce_cells' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_reduce_exact' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_apply' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_array' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_then' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_count' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_double' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_free' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_from_map' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_has_more' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_ratio' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_text' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_result_type' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_status_message' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_version' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='function_latsize_width_batch' size='8' type='object-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-variable-symbols>
  <abi-instr address-size='64' path='abi.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='type-id-1'/>
    <array-type-def dimensions='1' type-id='type-id-1' size-in-bits='4032' id='type-id-2'>
      <subrange length='504' type-id='type-id-3' id='type-id-4'/>
    </array-type-def>
    <type-decl name='double' size-in-bits='64' id='type-id-5'/>
    <enum-decl name='is_LATSIZE_BOUNDS' id='type-id-6'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_BOUNDS' value='6'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_BUFFER_TOO_SMALL' id='type-id-8'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_BUFFER_TOO_SMALL' value='22'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_CELL' id='type-id-9'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_CELL' value='7'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_CLAIM_INTERIOR' id='type-id-10'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_CLAIM_INTERIOR' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_CLAIM_SOLVE' id='type-id-11'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_CLAIM_SOLVE' value='0'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_CLAIM_WIDTH' id='type-id-12'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_CLAIM_WIDTH' value='2'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_DEGREE_PARTIAL' id='type-id-13'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_DEGREE_PARTIAL' value='0'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_DEGREE_TOTAL' id='type-id-14'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_DEGREE_TOTAL' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_DEPENDENT' id='type-id-15'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_DEPENDENT' value='5'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_DOUBLE' id='type-id-16'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_DOUBLE' value='3'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_EMPTY' id='type-id-17'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_EMPTY' value='15'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_EQUATIONS' id='type-id-18'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_EQUATIONS' value='11'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_EXTENTS' id='type-id-19'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_EXTENTS' value='9'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_FACETS' id='type-id-20'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_FACETS' value='10'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_FLOAT' id='type-id-21'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_FLOAT' value='5'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_FORM' id='type-id-22'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_FORM' value='8'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_GENERATORS' id='type-id-23'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_GENERATORS' value='12'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_INEXACT' id='type-id-24'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_INEXACT' value='21'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_INFINITE' id='type-id-25'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_INFINITE' value='26'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_INT64' id='type-id-26'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_INT64' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_INTERNAL' id='type-id-27'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_INTERNAL' value='24'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_INVALID_ARGUMENT' id='type-id-28'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_INVALID_ARGUMENT' value='2'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_INVALID_NORM' id='type-id-29'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_INVALID_NORM' value='8'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_INVERSE_MATRIX' id='type-id-30'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_INVERSE_MATRIX' value='3'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_INVERSE_SHIFT' id='type-id-31'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_INVERSE_SHIFT' value='4'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_LIMIT_REACHED' id='type-id-32'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_LIMIT_REACHED' value='7'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_MALFORMED_TEXT' id='type-id-33'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_MALFORMED_TEXT' value='13'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_MATRIX' id='type-id-34'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_MATRIX' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_METHOD_DEFAULT' id='type-id-35'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_METHOD_DEFAULT' value='0'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_METHOD_PAPER' id='type-id-36'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_METHOD_PAPER' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_MINIMA' id='type-id-37'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_MINIMA' value='5'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_NORM_EUCLIDEAN' id='type-id-38'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_NORM_EUCLIDEAN' value='0'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_NORM_MAX' id='type-id-39'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_NORM_MAX' value='2'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_NORM_SUM' id='type-id-40'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_NORM_SUM' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_NOT_FINITE' id='type-id-41'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_NOT_FINITE' value='12'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_NOT_POSITIVE_DEFINITE' id='type-id-42'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_NOT_POSITIVE_DEFINITE' value='19'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_NOT_SOLID' id='type-id-43'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_NOT_SOLID' value='18'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_NOT_SYMMETRIC' id='type-id-44'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_NOT_SYMMETRIC' value='17'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_NO_POINTS' id='type-id-45'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_NO_POINTS' value='4'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_NULL_POINTER' id='type-id-46'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_NULL_POINTER' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_OK' id='type-id-47'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_OK' value='0'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_OUT_OF_MEMORY' id='type-id-48'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_OUT_OF_MEMORY' value='23'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_OVERFLOW' id='type-id-49'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_OVERFLOW' value='11'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_RATIO' id='type-id-50'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_RATIO' value='2'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_SENSE_DEFAULT' id='type-id-51'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_SENSE_DEFAULT' value='0'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_SENSE_MAX' id='type-id-52'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_SENSE_MAX' value='2'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_SENSE_MIN' id='type-id-53'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_SENSE_MIN' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_SHAPE_CROSS_POLYTOPE' id='type-id-54'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_SHAPE_CROSS_POLYTOPE' value='3'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_SHAPE_CUBE' id='type-id-55'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_SHAPE_CUBE' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_SHAPE_POLYTOPE' id='type-id-56'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_SHAPE_POLYTOPE' value='0'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_SHAPE_SIMPLEX' id='type-id-57'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_SHAPE_SIMPLEX' value='2'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_SHIFT' id='type-id-58'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_SHIFT' value='2'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_STOPPED' id='type-id-59'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_STOPPED' value='6'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_TEXT' id='type-id-60'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_TEXT' value='4'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_TOO_COARSE' id='type-id-61'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_TOO_COARSE' value='25'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_TOO_LARGE' id='type-id-62'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_TOO_LARGE' value='14'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_UNBOUNDED' id='type-id-63'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_UNBOUNDED' value='16'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_UNBOUNDED_OBJECTIVE' id='type-id-64'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_UNBOUNDED_OBJECTIVE' value='27'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_UNSUPPORTED_DIMENSION' id='type-id-65'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_UNSUPPORTED_DIMENSION' value='3'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_VALUES' id='type-id-66'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_VALUES' value='0'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_VERSION_MAJOR' id='type-id-67'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_VERSION_MAJOR' value='1'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_WRONG_BODY' id='type-id-68'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_WRONG_BODY' value='20'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_ZERO_DENOMINATOR' id='type-id-69'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_ZERO_DENOMINATOR' value='9'/>
    </enum-decl>
    <enum-decl name='is_LATSIZE_ZERO_NORM' id='type-id-70'>
      <underlying-type type-id='type-id-7'/>
      <enumerator name='value_LATSIZE_ZERO_NORM' value='10'/>
    </enum-decl>
    <type-decl name='int' size-in-bits='32' id='type-id-71'/>
    <type-decl name='long int' size-in-bits='64' id='type-id-72'/>
    <class-decl name='latsize_body_options' size-in-bits='640' is-struct='yes' visibility='default' id='type-id-73'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='tolerance' type-id='type-id-5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='max_steps' type-id='type-id-75' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='poll' type-id='type-id-76' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='poll_context' type-id='type-id-77' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='absolute_tolerance' type-id='type-id-5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='start' type-id='type-id-78' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='is_fixed' type-id='type-id-75' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='threads' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='max_calls' type-id='type-id-75' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='latsize_error' size-in-bits='4096' is-struct='yes' visibility='default' id='type-id-79'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='row' type-id='type-id-80' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='message' type-id='type-id-2' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='latsize_model' size-in-bits='1408' is-struct='yes' visibility='default' id='type-id-81'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='dim' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='rows' type-id='type-id-82' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='row_count' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='equations' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='lower' type-id='type-id-82' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='upper' type-id='type-id-82' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='integrality' type-id='type-id-83' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='congruences' type-id='type-id-82' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='congruence_count' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='896'>
        <var-decl name='objective' type-id='type-id-82' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='sense' type-id='type-id-84' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1088'>
        <var-decl name='first' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1152'>
        <var-decl name='start' type-id='type-id-82' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1280'>
        <var-decl name='cutoff' type-id='type-id-82' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='latsize_numbers' size-in-bits='128' is-struct='yes' visibility='default' id='type-id-82'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='type' type-id='type-id-85' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='data' type-id='type-id-77' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='latsize_options' size-in-bits='448' is-struct='yes' visibility='default' id='type-id-86'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='method' type-id='type-id-87' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='max_calls' type-id='type-id-75' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='start' type-id='type-id-78' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='rank' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='tolerance' type-id='type-id-5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='max_steps' type-id='type-id-75' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='latsize_ratio' size-in-bits='128' is-struct='yes' visibility='default' id='type-id-88'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='num' type-id='type-id-80' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='den' type-id='type-id-80' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='latsize_report' size-in-bits='448' is-struct='yes' visibility='default' id='type-id-89'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='type-id-74' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='calls' type-id='type-id-75' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='iterations' type-id='type-id-75' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='minima' type-id='type-id-90' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='exact_minima' type-id='type-id-91' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='minima_vectors' type-id='type-id-92' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='error' type-id='type-id-93' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__int32_t' type-id='type-id-71' id='type-id-94'/>
    <typedef-decl name='__int64_t' type-id='type-id-72' id='type-id-95'/>
    <typedef-decl name='__uint64_t' type-id='type-id-3' id='type-id-96'/>
    <typedef-decl name='__uint8_t' type-id='type-id-97' id='type-id-98'/>
    <typedef-decl name='int32_t' type-id='type-id-94' id='type-id-99'/>
    <typedef-decl name='int64_t' type-id='type-id-95' id='type-id-80'/>
    <typedef-decl name='latsize_cell_norm' type-id='type-id-99' id='type-id-100'/>
    <typedef-decl name='latsize_claim' type-id='type-id-99' id='type-id-101'/>
    <typedef-decl name='latsize_degree' type-id='type-id-99' id='type-id-102'/>
    <typedef-decl name='latsize_exact_maximiser_fn' type-id='type-id-103' id='type-id-104'/>
    <typedef-decl name='latsize_exact_norm_fn' type-id='type-id-103' id='type-id-105'/>
    <typedef-decl name='latsize_maximiser_fn' type-id='type-id-106' id='type-id-107'/>
    <typedef-decl name='latsize_method' type-id='type-id-99' id='type-id-87'/>
    <typedef-decl name='latsize_norm_fn' type-id='type-id-106' id='type-id-108'/>
    <typedef-decl name='latsize_number_type' type-id='type-id-99' id='type-id-85'/>
    <typedef-decl name='latsize_part' type-id='type-id-99' id='type-id-109'/>
    <typedef-decl name='latsize_poll_fn' type-id='type-id-110' id='type-id-76'/>
    <typedef-decl name='latsize_real_norm_fn' type-id='type-id-111' id='type-id-112'/>
    <typedef-decl name='latsize_sense' type-id='type-id-80' id='type-id-84'/>
    <typedef-decl name='latsize_shape' type-id='type-id-99' id='type-id-113'/>
    <typedef-decl name='latsize_status' type-id='type-id-99' id='type-id-114'/>
    <typedef-decl name='latsize_support_fn' type-id='type-id-106' id='type-id-115'/>
    <typedef-decl name='latsize_vector_fn' type-id='type-id-110' id='type-id-116'/>
    <typedef-decl name='latsize_write_fn' type-id='type-id-117' id='type-id-118'/>
    <typedef-decl name='size_t' type-id='type-id-3' id='type-id-74'/>
    <typedef-decl name='uint64_t' type-id='type-id-96' id='type-id-75'/>
    <typedef-decl name='uint8_t' type-id='type-id-98' id='type-id-119'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='type-id-7'/>
    <type-decl name='unsigned char' size-in-bits='8' id='type-id-97'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='type-id-3'/>
    <pointer-type-def type-id='type-id-1' size-in-bits='64' id='type-id-120'/>
    <qualified-type-def type-id='type-id-1' const='yes' id='type-id-121'/>
    <pointer-type-def type-id='type-id-121' size-in-bits='64' id='type-id-122'/>
    <pointer-type-def type-id='type-id-123' size-in-bits='64' id='type-id-124'/>
    <pointer-type-def type-id='type-id-125' size-in-bits='64' id='type-id-126'/>
    <pointer-type-def type-id='type-id-127' size-in-bits='64' id='type-id-128'/>
    <qualified-type-def type-id='type-id-5' const='yes' id='type-id-129'/>
    <pointer-type-def type-id='type-id-129' size-in-bits='64' id='type-id-130'/>
    <qualified-type-def type-id='type-id-80' const='yes' id='type-id-131'/>
    <pointer-type-def type-id='type-id-131' size-in-bits='64' id='type-id-78'/>
    <qualified-type-def type-id='type-id-132' const='yes' id='type-id-133'/>
    <pointer-type-def type-id='type-id-133' size-in-bits='64' id='type-id-134'/>
    <qualified-type-def type-id='type-id-73' const='yes' id='type-id-135'/>
    <pointer-type-def type-id='type-id-135' size-in-bits='64' id='type-id-136'/>
    <qualified-type-def type-id='type-id-81' const='yes' id='type-id-137'/>
    <pointer-type-def type-id='type-id-137' size-in-bits='64' id='type-id-138'/>
    <qualified-type-def type-id='type-id-86' const='yes' id='type-id-139'/>
    <pointer-type-def type-id='type-id-139' size-in-bits='64' id='type-id-140'/>
    <qualified-type-def type-id='type-id-141' const='yes' id='type-id-142'/>
    <pointer-type-def type-id='type-id-142' size-in-bits='64' id='type-id-143'/>
    <qualified-type-def type-id='type-id-74' const='yes' id='type-id-144'/>
    <pointer-type-def type-id='type-id-144' size-in-bits='64' id='type-id-145'/>
    <qualified-type-def type-id='type-id-119' const='yes' id='type-id-146'/>
    <pointer-type-def type-id='type-id-146' size-in-bits='64' id='type-id-83'/>
    <pointer-type-def type-id='type-id-5' size-in-bits='64' id='type-id-90'/>
    <pointer-type-def type-id='type-id-147' size-in-bits='64' id='type-id-111'/>
    <pointer-type-def type-id='type-id-148' size-in-bits='64' id='type-id-106'/>
    <pointer-type-def type-id='type-id-149' size-in-bits='64' id='type-id-103'/>
    <pointer-type-def type-id='type-id-150' size-in-bits='64' id='type-id-110'/>
    <pointer-type-def type-id='type-id-151' size-in-bits='64' id='type-id-117'/>
    <pointer-type-def type-id='type-id-80' size-in-bits='64' id='type-id-92'/>
    <pointer-type-def type-id='type-id-132' size-in-bits='64' id='type-id-152'/>
    <pointer-type-def type-id='type-id-152' size-in-bits='64' id='type-id-153'/>
    <pointer-type-def type-id='type-id-79' size-in-bits='64' id='type-id-93'/>
    <pointer-type-def type-id='type-id-88' size-in-bits='64' id='type-id-91'/>
    <pointer-type-def type-id='type-id-89' size-in-bits='64' id='type-id-154'/>
    <pointer-type-def type-id='type-id-141' size-in-bits='64' id='type-id-155'/>
    <pointer-type-def type-id='type-id-155' size-in-bits='64' id='type-id-156'/>
    <pointer-type-def type-id='type-id-114' size-in-bits='64' id='type-id-157'/>
    <pointer-type-def type-id='type-id-74' size-in-bits='64' id='type-id-158'/>
    <pointer-type-def type-id='type-id-159' size-in-bits='64' id='type-id-160'/>
    <pointer-type-def type-id='type-id-161' size-in-bits='64' id='type-id-162'/>
    <pointer-type-def type-id='type-id-163' size-in-bits='64' id='type-id-164'/>
    <pointer-type-def type-id='type-id-165' size-in-bits='64' id='type-id-166'/>
    <pointer-type-def type-id='type-id-167' size-in-bits='64' id='type-id-168'/>
    <pointer-type-def type-id='type-id-169' size-in-bits='64' id='type-id-170'/>
    <pointer-type-def type-id='type-id-171' size-in-bits='64' id='type-id-172'/>
    <pointer-type-def type-id='type-id-173' size-in-bits='64' id='type-id-174'/>
    <pointer-type-def type-id='type-id-175' size-in-bits='64' id='type-id-176'/>
    <pointer-type-def type-id='type-id-177' size-in-bits='64' id='type-id-178'/>
    <pointer-type-def type-id='type-id-179' size-in-bits='64' id='type-id-180'/>
    <pointer-type-def type-id='type-id-181' size-in-bits='64' id='type-id-182'/>
    <pointer-type-def type-id='type-id-183' size-in-bits='64' id='type-id-184'/>
    <pointer-type-def type-id='type-id-185' size-in-bits='64' id='type-id-186'/>
    <pointer-type-def type-id='type-id-187' size-in-bits='64' id='type-id-188'/>
    <pointer-type-def type-id='type-id-189' size-in-bits='64' id='type-id-190'/>
    <pointer-type-def type-id='type-id-191' size-in-bits='64' id='type-id-192'/>
    <pointer-type-def type-id='type-id-193' size-in-bits='64' id='type-id-194'/>
    <pointer-type-def type-id='type-id-195' size-in-bits='64' id='type-id-196'/>
    <pointer-type-def type-id='type-id-197' size-in-bits='64' id='type-id-198'/>
    <pointer-type-def type-id='type-id-199' size-in-bits='64' id='type-id-200'/>
    <pointer-type-def type-id='type-id-201' size-in-bits='64' id='type-id-202'/>
    <pointer-type-def type-id='type-id-203' size-in-bits='64' id='type-id-204'/>
    <pointer-type-def type-id='type-id-205' size-in-bits='64' id='type-id-206'/>
    <pointer-type-def type-id='type-id-207' size-in-bits='64' id='type-id-208'/>
    <pointer-type-def type-id='type-id-209' size-in-bits='64' id='type-id-210'/>
    <pointer-type-def type-id='type-id-211' size-in-bits='64' id='type-id-212'/>
    <pointer-type-def type-id='type-id-213' size-in-bits='64' id='type-id-214'/>
    <pointer-type-def type-id='type-id-215' size-in-bits='64' id='type-id-216'/>
    <pointer-type-def type-id='type-id-217' size-in-bits='64' id='type-id-218'/>
    <pointer-type-def type-id='type-id-219' size-in-bits='64' id='type-id-220'/>
    <pointer-type-def type-id='type-id-221' size-in-bits='64' id='type-id-222'/>
    <pointer-type-def type-id='type-id-223' size-in-bits='64' id='type-id-224'/>
    <pointer-type-def type-id='type-id-225' size-in-bits='64' id='type-id-226'/>
    <pointer-type-def type-id='type-id-227' size-in-bits='64' id='type-id-228'/>
    <pointer-type-def type-id='type-id-229' size-in-bits='64' id='type-id-230'/>
    <pointer-type-def type-id='type-id-231' size-in-bits='64' id='type-id-232'/>
    <pointer-type-def type-id='type-id-233' size-in-bits='64' id='type-id-234'/>
    <pointer-type-def type-id='type-id-235' size-in-bits='64' id='type-id-236'/>
    <pointer-type-def type-id='type-id-237' size-in-bits='64' id='type-id-238'/>
    <pointer-type-def type-id='type-id-239' size-in-bits='64' id='type-id-240'/>
    <pointer-type-def type-id='type-id-241' size-in-bits='64' id='type-id-242'/>
    <pointer-type-def type-id='type-id-243' size-in-bits='64' id='type-id-244'/>
    <pointer-type-def type-id='type-id-245' size-in-bits='64' id='type-id-246'/>
    <pointer-type-def type-id='type-id-247' size-in-bits='64' id='type-id-248'/>
    <pointer-type-def type-id='type-id-249' size-in-bits='64' id='type-id-250'/>
    <pointer-type-def type-id='type-id-251' size-in-bits='64' id='type-id-252'/>
    <pointer-type-def type-id='type-id-253' size-in-bits='64' id='type-id-77'/>
    <class-decl name='latsize_body' is-struct='yes' visibility='default' is-declaration-only='yes' id='type-id-132'/>
    <class-decl name='latsize_result' is-struct='yes' visibility='default' is-declaration-only='yes' id='type-id-141'/>
    <type-decl name='void' id='type-id-253'/>
    <var-decl name='constant_LATSIZE_VERSION_MAJOR' type-id='type-id-67' mangled-name='constant_LATSIZE_VERSION_MAJOR' visibility='default' elf-symbol-id='constant_LATSIZE_VERSION_MAJOR'/>
    <var-decl name='constant_LATSIZE_OK' type-id='type-id-47' mangled-name='constant_LATSIZE_OK' visibility='default' elf-symbol-id='constant_LATSIZE_OK'/>
    <var-decl name='constant_LATSIZE_NULL_POINTER' type-id='type-id-46' mangled-name='constant_LATSIZE_NULL_POINTER' visibility='default' elf-symbol-id='constant_LATSIZE_NULL_POINTER'/>
    <var-decl name='constant_LATSIZE_INVALID_ARGUMENT' type-id='type-id-28' mangled-name='constant_LATSIZE_INVALID_ARGUMENT' visibility='default' elf-symbol-id='constant_LATSIZE_INVALID_ARGUMENT'/>
    <var-decl name='constant_LATSIZE_UNSUPPORTED_DIMENSION' type-id='type-id-65' mangled-name='constant_LATSIZE_UNSUPPORTED_DIMENSION' visibility='default' elf-symbol-id='constant_LATSIZE_UNSUPPORTED_DIMENSION'/>
    <var-decl name='constant_LATSIZE_NO_POINTS' type-id='type-id-45' mangled-name='constant_LATSIZE_NO_POINTS' visibility='default' elf-symbol-id='constant_LATSIZE_NO_POINTS'/>
    <var-decl name='constant_LATSIZE_DEPENDENT' type-id='type-id-15' mangled-name='constant_LATSIZE_DEPENDENT' visibility='default' elf-symbol-id='constant_LATSIZE_DEPENDENT'/>
    <var-decl name='constant_LATSIZE_STOPPED' type-id='type-id-59' mangled-name='constant_LATSIZE_STOPPED' visibility='default' elf-symbol-id='constant_LATSIZE_STOPPED'/>
    <var-decl name='constant_LATSIZE_LIMIT_REACHED' type-id='type-id-32' mangled-name='constant_LATSIZE_LIMIT_REACHED' visibility='default' elf-symbol-id='constant_LATSIZE_LIMIT_REACHED'/>
    <var-decl name='constant_LATSIZE_INVALID_NORM' type-id='type-id-29' mangled-name='constant_LATSIZE_INVALID_NORM' visibility='default' elf-symbol-id='constant_LATSIZE_INVALID_NORM'/>
    <var-decl name='constant_LATSIZE_ZERO_DENOMINATOR' type-id='type-id-69' mangled-name='constant_LATSIZE_ZERO_DENOMINATOR' visibility='default' elf-symbol-id='constant_LATSIZE_ZERO_DENOMINATOR'/>
    <var-decl name='constant_LATSIZE_ZERO_NORM' type-id='type-id-70' mangled-name='constant_LATSIZE_ZERO_NORM' visibility='default' elf-symbol-id='constant_LATSIZE_ZERO_NORM'/>
    <var-decl name='constant_LATSIZE_OVERFLOW' type-id='type-id-49' mangled-name='constant_LATSIZE_OVERFLOW' visibility='default' elf-symbol-id='constant_LATSIZE_OVERFLOW'/>
    <var-decl name='constant_LATSIZE_NOT_FINITE' type-id='type-id-41' mangled-name='constant_LATSIZE_NOT_FINITE' visibility='default' elf-symbol-id='constant_LATSIZE_NOT_FINITE'/>
    <var-decl name='constant_LATSIZE_MALFORMED_TEXT' type-id='type-id-33' mangled-name='constant_LATSIZE_MALFORMED_TEXT' visibility='default' elf-symbol-id='constant_LATSIZE_MALFORMED_TEXT'/>
    <var-decl name='constant_LATSIZE_TOO_LARGE' type-id='type-id-62' mangled-name='constant_LATSIZE_TOO_LARGE' visibility='default' elf-symbol-id='constant_LATSIZE_TOO_LARGE'/>
    <var-decl name='constant_LATSIZE_EMPTY' type-id='type-id-17' mangled-name='constant_LATSIZE_EMPTY' visibility='default' elf-symbol-id='constant_LATSIZE_EMPTY'/>
    <var-decl name='constant_LATSIZE_UNBOUNDED' type-id='type-id-63' mangled-name='constant_LATSIZE_UNBOUNDED' visibility='default' elf-symbol-id='constant_LATSIZE_UNBOUNDED'/>
    <var-decl name='constant_LATSIZE_NOT_SYMMETRIC' type-id='type-id-44' mangled-name='constant_LATSIZE_NOT_SYMMETRIC' visibility='default' elf-symbol-id='constant_LATSIZE_NOT_SYMMETRIC'/>
    <var-decl name='constant_LATSIZE_NOT_SOLID' type-id='type-id-43' mangled-name='constant_LATSIZE_NOT_SOLID' visibility='default' elf-symbol-id='constant_LATSIZE_NOT_SOLID'/>
    <var-decl name='constant_LATSIZE_NOT_POSITIVE_DEFINITE' type-id='type-id-42' mangled-name='constant_LATSIZE_NOT_POSITIVE_DEFINITE' visibility='default' elf-symbol-id='constant_LATSIZE_NOT_POSITIVE_DEFINITE'/>
    <var-decl name='constant_LATSIZE_WRONG_BODY' type-id='type-id-68' mangled-name='constant_LATSIZE_WRONG_BODY' visibility='default' elf-symbol-id='constant_LATSIZE_WRONG_BODY'/>
    <var-decl name='constant_LATSIZE_INEXACT' type-id='type-id-24' mangled-name='constant_LATSIZE_INEXACT' visibility='default' elf-symbol-id='constant_LATSIZE_INEXACT'/>
    <var-decl name='constant_LATSIZE_BUFFER_TOO_SMALL' type-id='type-id-8' mangled-name='constant_LATSIZE_BUFFER_TOO_SMALL' visibility='default' elf-symbol-id='constant_LATSIZE_BUFFER_TOO_SMALL'/>
    <var-decl name='constant_LATSIZE_OUT_OF_MEMORY' type-id='type-id-48' mangled-name='constant_LATSIZE_OUT_OF_MEMORY' visibility='default' elf-symbol-id='constant_LATSIZE_OUT_OF_MEMORY'/>
    <var-decl name='constant_LATSIZE_INTERNAL' type-id='type-id-27' mangled-name='constant_LATSIZE_INTERNAL' visibility='default' elf-symbol-id='constant_LATSIZE_INTERNAL'/>
    <var-decl name='constant_LATSIZE_TOO_COARSE' type-id='type-id-61' mangled-name='constant_LATSIZE_TOO_COARSE' visibility='default' elf-symbol-id='constant_LATSIZE_TOO_COARSE'/>
    <var-decl name='constant_LATSIZE_INFINITE' type-id='type-id-25' mangled-name='constant_LATSIZE_INFINITE' visibility='default' elf-symbol-id='constant_LATSIZE_INFINITE'/>
    <var-decl name='constant_LATSIZE_UNBOUNDED_OBJECTIVE' type-id='type-id-64' mangled-name='constant_LATSIZE_UNBOUNDED_OBJECTIVE' visibility='default' elf-symbol-id='constant_LATSIZE_UNBOUNDED_OBJECTIVE'/>
    <var-decl name='constant_LATSIZE_METHOD_DEFAULT' type-id='type-id-35' mangled-name='constant_LATSIZE_METHOD_DEFAULT' visibility='default' elf-symbol-id='constant_LATSIZE_METHOD_DEFAULT'/>
    <var-decl name='constant_LATSIZE_METHOD_PAPER' type-id='type-id-36' mangled-name='constant_LATSIZE_METHOD_PAPER' visibility='default' elf-symbol-id='constant_LATSIZE_METHOD_PAPER'/>
    <var-decl name='constant_LATSIZE_INT64' type-id='type-id-26' mangled-name='constant_LATSIZE_INT64' visibility='default' elf-symbol-id='constant_LATSIZE_INT64'/>
    <var-decl name='constant_LATSIZE_RATIO' type-id='type-id-50' mangled-name='constant_LATSIZE_RATIO' visibility='default' elf-symbol-id='constant_LATSIZE_RATIO'/>
    <var-decl name='constant_LATSIZE_DOUBLE' type-id='type-id-16' mangled-name='constant_LATSIZE_DOUBLE' visibility='default' elf-symbol-id='constant_LATSIZE_DOUBLE'/>
    <var-decl name='constant_LATSIZE_TEXT' type-id='type-id-60' mangled-name='constant_LATSIZE_TEXT' visibility='default' elf-symbol-id='constant_LATSIZE_TEXT'/>
    <var-decl name='constant_LATSIZE_FLOAT' type-id='type-id-21' mangled-name='constant_LATSIZE_FLOAT' visibility='default' elf-symbol-id='constant_LATSIZE_FLOAT'/>
    <var-decl name='constant_LATSIZE_NORM_EUCLIDEAN' type-id='type-id-38' mangled-name='constant_LATSIZE_NORM_EUCLIDEAN' visibility='default' elf-symbol-id='constant_LATSIZE_NORM_EUCLIDEAN'/>
    <var-decl name='constant_LATSIZE_NORM_SUM' type-id='type-id-40' mangled-name='constant_LATSIZE_NORM_SUM' visibility='default' elf-symbol-id='constant_LATSIZE_NORM_SUM'/>
    <var-decl name='constant_LATSIZE_NORM_MAX' type-id='type-id-39' mangled-name='constant_LATSIZE_NORM_MAX' visibility='default' elf-symbol-id='constant_LATSIZE_NORM_MAX'/>
    <var-decl name='constant_LATSIZE_VALUES' type-id='type-id-66' mangled-name='constant_LATSIZE_VALUES' visibility='default' elf-symbol-id='constant_LATSIZE_VALUES'/>
    <var-decl name='constant_LATSIZE_MATRIX' type-id='type-id-34' mangled-name='constant_LATSIZE_MATRIX' visibility='default' elf-symbol-id='constant_LATSIZE_MATRIX'/>
    <var-decl name='constant_LATSIZE_SHIFT' type-id='type-id-58' mangled-name='constant_LATSIZE_SHIFT' visibility='default' elf-symbol-id='constant_LATSIZE_SHIFT'/>
    <var-decl name='constant_LATSIZE_INVERSE_MATRIX' type-id='type-id-30' mangled-name='constant_LATSIZE_INVERSE_MATRIX' visibility='default' elf-symbol-id='constant_LATSIZE_INVERSE_MATRIX'/>
    <var-decl name='constant_LATSIZE_INVERSE_SHIFT' type-id='type-id-31' mangled-name='constant_LATSIZE_INVERSE_SHIFT' visibility='default' elf-symbol-id='constant_LATSIZE_INVERSE_SHIFT'/>
    <var-decl name='constant_LATSIZE_MINIMA' type-id='type-id-37' mangled-name='constant_LATSIZE_MINIMA' visibility='default' elf-symbol-id='constant_LATSIZE_MINIMA'/>
    <var-decl name='constant_LATSIZE_BOUNDS' type-id='type-id-6' mangled-name='constant_LATSIZE_BOUNDS' visibility='default' elf-symbol-id='constant_LATSIZE_BOUNDS'/>
    <var-decl name='constant_LATSIZE_CELL' type-id='type-id-9' mangled-name='constant_LATSIZE_CELL' visibility='default' elf-symbol-id='constant_LATSIZE_CELL'/>
    <var-decl name='constant_LATSIZE_FORM' type-id='type-id-22' mangled-name='constant_LATSIZE_FORM' visibility='default' elf-symbol-id='constant_LATSIZE_FORM'/>
    <var-decl name='constant_LATSIZE_EXTENTS' type-id='type-id-19' mangled-name='constant_LATSIZE_EXTENTS' visibility='default' elf-symbol-id='constant_LATSIZE_EXTENTS'/>
    <var-decl name='constant_LATSIZE_FACETS' type-id='type-id-20' mangled-name='constant_LATSIZE_FACETS' visibility='default' elf-symbol-id='constant_LATSIZE_FACETS'/>
    <var-decl name='constant_LATSIZE_EQUATIONS' type-id='type-id-18' mangled-name='constant_LATSIZE_EQUATIONS' visibility='default' elf-symbol-id='constant_LATSIZE_EQUATIONS'/>
    <var-decl name='constant_LATSIZE_GENERATORS' type-id='type-id-23' mangled-name='constant_LATSIZE_GENERATORS' visibility='default' elf-symbol-id='constant_LATSIZE_GENERATORS'/>
    <var-decl name='constant_LATSIZE_DEGREE_PARTIAL' type-id='type-id-13' mangled-name='constant_LATSIZE_DEGREE_PARTIAL' visibility='default' elf-symbol-id='constant_LATSIZE_DEGREE_PARTIAL'/>
    <var-decl name='constant_LATSIZE_DEGREE_TOTAL' type-id='type-id-14' mangled-name='constant_LATSIZE_DEGREE_TOTAL' visibility='default' elf-symbol-id='constant_LATSIZE_DEGREE_TOTAL'/>
    <var-decl name='constant_LATSIZE_SENSE_DEFAULT' type-id='type-id-51' mangled-name='constant_LATSIZE_SENSE_DEFAULT' visibility='default' elf-symbol-id='constant_LATSIZE_SENSE_DEFAULT'/>
    <var-decl name='constant_LATSIZE_SENSE_MIN' type-id='type-id-53' mangled-name='constant_LATSIZE_SENSE_MIN' visibility='default' elf-symbol-id='constant_LATSIZE_SENSE_MIN'/>
    <var-decl name='constant_LATSIZE_SENSE_MAX' type-id='type-id-52' mangled-name='constant_LATSIZE_SENSE_MAX' visibility='default' elf-symbol-id='constant_LATSIZE_SENSE_MAX'/>
    <var-decl name='constant_LATSIZE_CLAIM_SOLVE' type-id='type-id-11' mangled-name='constant_LATSIZE_CLAIM_SOLVE' visibility='default' elf-symbol-id='constant_LATSIZE_CLAIM_SOLVE'/>
    <var-decl name='constant_LATSIZE_CLAIM_INTERIOR' type-id='type-id-10' mangled-name='constant_LATSIZE_CLAIM_INTERIOR' visibility='default' elf-symbol-id='constant_LATSIZE_CLAIM_INTERIOR'/>
    <var-decl name='constant_LATSIZE_CLAIM_WIDTH' type-id='type-id-12' mangled-name='constant_LATSIZE_CLAIM_WIDTH' visibility='default' elf-symbol-id='constant_LATSIZE_CLAIM_WIDTH'/>
    <var-decl name='constant_LATSIZE_SHAPE_POLYTOPE' type-id='type-id-56' mangled-name='constant_LATSIZE_SHAPE_POLYTOPE' visibility='default' elf-symbol-id='constant_LATSIZE_SHAPE_POLYTOPE'/>
    <var-decl name='constant_LATSIZE_SHAPE_CUBE' type-id='type-id-55' mangled-name='constant_LATSIZE_SHAPE_CUBE' visibility='default' elf-symbol-id='constant_LATSIZE_SHAPE_CUBE'/>
    <var-decl name='constant_LATSIZE_SHAPE_SIMPLEX' type-id='type-id-57' mangled-name='constant_LATSIZE_SHAPE_SIMPLEX' visibility='default' elf-symbol-id='constant_LATSIZE_SHAPE_SIMPLEX'/>
    <var-decl name='constant_LATSIZE_SHAPE_CROSS_POLYTOPE' type-id='type-id-54' mangled-name='constant_LATSIZE_SHAPE_CROSS_POLYTOPE' visibility='default' elf-symbol-id='constant_LATSIZE_SHAPE_CROSS_POLYTOPE'/>
    <var-decl name='function_latsize_body_automorphisms' type-id='type-id-176' mangled-name='function_latsize_body_automorphisms' visibility='default' elf-symbol-id='function_latsize_body_automorphisms'/>
    <var-decl name='function_latsize_body_basis' type-id='type-id-174' mangled-name='function_latsize_body_basis' visibility='default' elf-symbol-id='function_latsize_body_basis'/>
    <var-decl name='function_latsize_body_bounded_closest' type-id='type-id-184' mangled-name='function_latsize_body_bounded_closest' visibility='default' elf-symbol-id='function_latsize_body_bounded_closest'/>
    <var-decl name='function_latsize_body_box' type-id='type-id-174' mangled-name='function_latsize_body_box' visibility='default' elf-symbol-id='function_latsize_body_box'/>
    <var-decl name='function_latsize_body_branching_direction' type-id='type-id-180' mangled-name='function_latsize_body_branching_direction' visibility='default' elf-symbol-id='function_latsize_body_branching_direction'/>
    <var-decl name='function_latsize_body_certify' type-id='type-id-178' mangled-name='function_latsize_body_certify' visibility='default' elf-symbol-id='function_latsize_body_certify'/>
    <var-decl name='function_latsize_body_close_vectors' type-id='type-id-192' mangled-name='function_latsize_body_close_vectors' visibility='default' elf-symbol-id='function_latsize_body_close_vectors'/>
    <var-decl name='function_latsize_body_closest' type-id='type-id-188' mangled-name='function_latsize_body_closest' visibility='default' elf-symbol-id='function_latsize_body_closest'/>
    <var-decl name='function_latsize_body_conflict' type-id='type-id-176' mangled-name='function_latsize_body_conflict' visibility='default' elf-symbol-id='function_latsize_body_conflict'/>
    <var-decl name='function_latsize_body_dim' type-id='type-id-246' mangled-name='function_latsize_body_dim' visibility='default' elf-symbol-id='function_latsize_body_dim'/>
    <var-decl name='function_latsize_body_direction' type-id='type-id-180' mangled-name='function_latsize_body_direction' visibility='default' elf-symbol-id='function_latsize_body_direction'/>
    <var-decl name='function_latsize_body_equivalence' type-id='type-id-170' mangled-name='function_latsize_body_equivalence' visibility='default' elf-symbol-id='function_latsize_body_equivalence'/>
    <var-decl name='function_latsize_body_fit' type-id='type-id-194' mangled-name='function_latsize_body_fit' visibility='default' elf-symbol-id='function_latsize_body_fit'/>
    <var-decl name='function_latsize_body_free' type-id='type-id-250' mangled-name='function_latsize_body_free' visibility='default' elf-symbol-id='function_latsize_body_free'/>
    <var-decl name='function_latsize_body_from_ball_inequalities' type-id='type-id-236' mangled-name='function_latsize_body_from_ball_inequalities' visibility='default' elf-symbol-id='function_latsize_body_from_ball_inequalities'/>
    <var-decl name='function_latsize_body_from_ball_vertices' type-id='type-id-236' mangled-name='function_latsize_body_from_ball_vertices' visibility='default' elf-symbol-id='function_latsize_body_from_ball_vertices'/>
    <var-decl name='function_latsize_body_from_cell' type-id='type-id-238' mangled-name='function_latsize_body_from_cell' visibility='default' elf-symbol-id='function_latsize_body_from_cell'/>
    <var-decl name='function_latsize_body_from_exact_maximiser' type-id='type-id-224' mangled-name='function_latsize_body_from_exact_maximiser' visibility='default' elf-symbol-id='function_latsize_body_from_exact_maximiser'/>
    <var-decl name='function_latsize_body_from_exact_norm' type-id='type-id-224' mangled-name='function_latsize_body_from_exact_norm' visibility='default' elf-symbol-id='function_latsize_body_from_exact_norm'/>
    <var-decl name='function_latsize_body_from_generators' type-id='type-id-238' mangled-name='function_latsize_body_from_generators' visibility='default' elf-symbol-id='function_latsize_body_from_generators'/>
    <var-decl name='function_latsize_body_from_gram' type-id='type-id-232' mangled-name='function_latsize_body_from_gram' visibility='default' elf-symbol-id='function_latsize_body_from_gram'/>
    <var-decl name='function_latsize_body_from_inequalities' type-id='type-id-242' mangled-name='function_latsize_body_from_inequalities' visibility='default' elf-symbol-id='function_latsize_body_from_inequalities'/>
    <var-decl name='function_latsize_body_from_lengths_and_angles' type-id='type-id-166' mangled-name='function_latsize_body_from_lengths_and_angles' visibility='default' elf-symbol-id='function_latsize_body_from_lengths_and_angles'/>
    <var-decl name='function_latsize_body_from_maximiser' type-id='type-id-228' mangled-name='function_latsize_body_from_maximiser' visibility='default' elf-symbol-id='function_latsize_body_from_maximiser'/>
    <var-decl name='function_latsize_body_from_model' type-id='type-id-200' mangled-name='function_latsize_body_from_model' visibility='default' elf-symbol-id='function_latsize_body_from_model'/>
    <var-decl name='function_latsize_body_from_model_text' type-id='type-id-164' mangled-name='function_latsize_body_from_model_text' visibility='default' elf-symbol-id='function_latsize_body_from_model_text'/>
    <var-decl name='function_latsize_body_from_norm' type-id='type-id-228' mangled-name='function_latsize_body_from_norm' visibility='default' elf-symbol-id='function_latsize_body_from_norm'/>
    <var-decl name='function_latsize_body_from_points' type-id='type-id-236' mangled-name='function_latsize_body_from_points' visibility='default' elf-symbol-id='function_latsize_body_from_points'/>
    <var-decl name='function_latsize_body_from_polyhedron' type-id='type-id-242' mangled-name='function_latsize_body_from_polyhedron' visibility='default' elf-symbol-id='function_latsize_body_from_polyhedron'/>
    <var-decl name='function_latsize_body_from_real_norm' type-id='type-id-240' mangled-name='function_latsize_body_from_real_norm' visibility='default' elf-symbol-id='function_latsize_body_from_real_norm'/>
    <var-decl name='function_latsize_body_from_support' type-id='type-id-228' mangled-name='function_latsize_body_from_support' visibility='default' elf-symbol-id='function_latsize_body_from_support'/>
    <var-decl name='function_latsize_body_hull' type-id='type-id-174' mangled-name='function_latsize_body_hull' visibility='default' elf-symbol-id='function_latsize_body_hull'/>
    <var-decl name='function_latsize_body_integer_count' type-id='type-id-174' mangled-name='function_latsize_body_integer_count' visibility='default' elf-symbol-id='function_latsize_body_integer_count'/>
    <var-decl name='function_latsize_body_integer_maximum' type-id='type-id-180' mangled-name='function_latsize_body_integer_maximum' visibility='default' elf-symbol-id='function_latsize_body_integer_maximum'/>
    <var-decl name='function_latsize_body_integer_point' type-id='type-id-174' mangled-name='function_latsize_body_integer_point' visibility='default' elf-symbol-id='function_latsize_body_integer_point'/>
    <var-decl name='function_latsize_body_integer_points' type-id='type-id-196' mangled-name='function_latsize_body_integer_points' visibility='default' elf-symbol-id='function_latsize_body_integer_points'/>
    <var-decl name='function_latsize_body_interior_count' type-id='type-id-174' mangled-name='function_latsize_body_interior_count' visibility='default' elf-symbol-id='function_latsize_body_interior_count'/>
    <var-decl name='function_latsize_body_interior_point' type-id='type-id-174' mangled-name='function_latsize_body_interior_point' visibility='default' elf-symbol-id='function_latsize_body_interior_point'/>
    <var-decl name='function_latsize_body_interior_points' type-id='type-id-196' mangled-name='function_latsize_body_interior_points' visibility='default' elf-symbol-id='function_latsize_body_interior_points'/>
    <var-decl name='function_latsize_body_linear_equivalence' type-id='type-id-170' mangled-name='function_latsize_body_linear_equivalence' visibility='default' elf-symbol-id='function_latsize_body_linear_equivalence'/>
    <var-decl name='function_latsize_body_linear_normal_form' type-id='type-id-174' mangled-name='function_latsize_body_linear_normal_form' visibility='default' elf-symbol-id='function_latsize_body_linear_normal_form'/>
    <var-decl name='function_latsize_body_minima' type-id='type-id-174' mangled-name='function_latsize_body_minima' visibility='default' elf-symbol-id='function_latsize_body_minima'/>
    <var-decl name='function_latsize_body_minimum_images' type-id='type-id-168' mangled-name='function_latsize_body_minimum_images' visibility='default' elf-symbol-id='function_latsize_body_minimum_images'/>
    <var-decl name='function_latsize_body_nearest_vectors' type-id='type-id-190' mangled-name='function_latsize_body_nearest_vectors' visibility='default' elf-symbol-id='function_latsize_body_nearest_vectors'/>
    <var-decl name='function_latsize_body_norm' type-id='type-id-180' mangled-name='function_latsize_body_norm' visibility='default' elf-symbol-id='function_latsize_body_norm'/>
    <var-decl name='function_latsize_body_normal_form' type-id='type-id-174' mangled-name='function_latsize_body_normal_form' visibility='default' elf-symbol-id='function_latsize_body_normal_form'/>
    <var-decl name='function_latsize_body_points' type-id='type-id-174' mangled-name='function_latsize_body_points' visibility='default' elf-symbol-id='function_latsize_body_points'/>
    <var-decl name='function_latsize_body_quick_basis' type-id='type-id-174' mangled-name='function_latsize_body_quick_basis' visibility='default' elf-symbol-id='function_latsize_body_quick_basis'/>
    <var-decl name='function_latsize_body_row_name' type-id='type-id-126' mangled-name='function_latsize_body_row_name' visibility='default' elf-symbol-id='function_latsize_body_row_name'/>
    <var-decl name='function_latsize_body_set_options' type-id='type-id-214' mangled-name='function_latsize_body_set_options' visibility='default' elf-symbol-id='function_latsize_body_set_options'/>
    <var-decl name='function_latsize_body_short_vector_array' type-id='type-id-186' mangled-name='function_latsize_body_short_vector_array' visibility='default' elf-symbol-id='function_latsize_body_short_vector_array'/>
    <var-decl name='function_latsize_body_short_vectors' type-id='type-id-182' mangled-name='function_latsize_body_short_vectors' visibility='default' elf-symbol-id='function_latsize_body_short_vectors'/>
    <var-decl name='function_latsize_body_shortest_vectors' type-id='type-id-198' mangled-name='function_latsize_body_shortest_vectors' visibility='default' elf-symbol-id='function_latsize_body_shortest_vectors'/>
    <var-decl name='function_latsize_body_simplex' type-id='type-id-198' mangled-name='function_latsize_body_simplex' visibility='default' elf-symbol-id='function_latsize_body_simplex'/>
    <var-decl name='function_latsize_body_solve' type-id='type-id-172' mangled-name='function_latsize_body_solve' visibility='default' elf-symbol-id='function_latsize_body_solve'/>
    <var-decl name='function_latsize_body_space_dim' type-id='type-id-246' mangled-name='function_latsize_body_space_dim' visibility='default' elf-symbol-id='function_latsize_body_space_dim'/>
    <var-decl name='function_latsize_body_span' type-id='type-id-174' mangled-name='function_latsize_body_span' visibility='default' elf-symbol-id='function_latsize_body_span'/>
    <var-decl name='function_latsize_body_variable_name' type-id='type-id-126' mangled-name='function_latsize_body_variable_name' visibility='default' elf-symbol-id='function_latsize_body_variable_name'/>
    <var-decl name='function_latsize_body_width' type-id='type-id-174' mangled-name='function_latsize_body_width' visibility='default' elf-symbol-id='function_latsize_body_width'/>
    <var-decl name='function_latsize_cube_size' type-id='type-id-220' mangled-name='function_latsize_cube_size' visibility='default' elf-symbol-id='function_latsize_cube_size'/>
    <var-decl name='function_latsize_cube_size_batch' type-id='type-id-216' mangled-name='function_latsize_cube_size_batch' visibility='default' elf-symbol-id='function_latsize_cube_size_batch'/>
    <var-decl name='function_latsize_least_degree' type-id='type-id-222' mangled-name='function_latsize_least_degree' visibility='default' elf-symbol-id='function_latsize_least_degree'/>
    <var-decl name='function_latsize_reduce' type-id='type-id-230' mangled-name='function_latsize_reduce' visibility='default' elf-symbol-id='function_latsize_reduce'/>
    <var-decl name='function_latsize_reduce_cells' type-id='type-id-244' mangled-name='function_latsize_reduce_cells' visibility='default' elf-symbol-id='function_latsize_reduce_cells'/>
    <var-decl name='function_latsize_reduce_exact' type-id='type-id-226' mangled-name='function_latsize_reduce_exact' visibility='default' elf-symbol-id='function_latsize_reduce_exact'/>
    <var-decl name='function_latsize_result_apply' type-id='type-id-204' mangled-name='function_latsize_result_apply' visibility='default' elf-symbol-id='function_latsize_result_apply'/>
    <var-decl name='function_latsize_result_array' type-id='type-id-206' mangled-name='function_latsize_result_array' visibility='default' elf-symbol-id='function_latsize_result_array'/>
    <var-decl name='function_latsize_result_then' type-id='type-id-202' mangled-name='function_latsize_result_then' visibility='default' elf-symbol-id='function_latsize_result_then'/>
    <var-decl name='function_latsize_result_count' type-id='type-id-248' mangled-name='function_latsize_result_count' visibility='default' elf-symbol-id='function_latsize_result_count'/>
    <var-decl name='function_latsize_result_double' type-id='type-id-210' mangled-name='function_latsize_result_double' visibility='default' elf-symbol-id='function_latsize_result_double'/>
    <var-decl name='function_latsize_result_free' type-id='type-id-252' mangled-name='function_latsize_result_free' visibility='default' elf-symbol-id='function_latsize_result_free'/>
    <var-decl name='function_latsize_result_from_map' type-id='type-id-234' mangled-name='function_latsize_result_from_map' visibility='default' elf-symbol-id='function_latsize_result_from_map'/>
    <var-decl name='function_latsize_result_has_more' type-id='type-id-160' mangled-name='function_latsize_result_has_more' visibility='default' elf-symbol-id='function_latsize_result_has_more'/>
    <var-decl name='function_latsize_result_ratio' type-id='type-id-212' mangled-name='function_latsize_result_ratio' visibility='default' elf-symbol-id='function_latsize_result_ratio'/>
    <var-decl name='function_latsize_result_text' type-id='type-id-208' mangled-name='function_latsize_result_text' visibility='default' elf-symbol-id='function_latsize_result_text'/>
    <var-decl name='function_latsize_result_type' type-id='type-id-162' mangled-name='function_latsize_result_type' visibility='default' elf-symbol-id='function_latsize_result_type'/>
    <var-decl name='function_latsize_status_message' type-id='type-id-128' mangled-name='function_latsize_status_message' visibility='default' elf-symbol-id='function_latsize_status_message'/>
    <var-decl name='function_latsize_version' type-id='type-id-124' mangled-name='function_latsize_version' visibility='default' elf-symbol-id='function_latsize_version'/>
    <var-decl name='function_latsize_width_batch' type-id='type-id-218' mangled-name='function_latsize_width_batch' visibility='default' elf-symbol-id='function_latsize_width_batch'/>
    <function-type size-in-bits='64' id='type-id-123'>
      <return type-id='type-id-122'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-125'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-74'/>
      <return type-id='type-id-122'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-127'>
      <parameter type-id='type-id-114'/>
      <return type-id='type-id-122'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-163'>
      <parameter type-id='type-id-122'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-165'>
      <parameter type-id='type-id-130'/>
      <parameter type-id='type-id-130'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-167'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-130'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-90'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-169'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-171'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-138'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-195'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-116'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-193'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-113'/>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-99'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-177'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-101'/>
      <parameter type-id='type-id-138'/>
      <parameter type-id='type-id-118'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-175'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-99'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-181'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-116'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-179'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-183'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-78'/>
      <parameter type-id='type-id-78'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-185'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-90'/>
      <parameter type-id='type-id-158'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-187'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-189'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-191'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-116'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-173'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-197'>
      <parameter type-id='type-id-134'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-199'>
      <parameter type-id='type-id-138'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-159'>
      <parameter type-id='type-id-143'/>
      <return type-id='type-id-99'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-201'>
      <parameter type-id='type-id-143'/>
      <parameter type-id='type-id-143'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-161'>
      <parameter type-id='type-id-143'/>
      <parameter type-id='type-id-109'/>
      <return type-id='type-id-85'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-205'>
      <parameter type-id='type-id-143'/>
      <parameter type-id='type-id-109'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-207'>
      <parameter type-id='type-id-143'/>
      <parameter type-id='type-id-109'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-120'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-158'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-209'>
      <parameter type-id='type-id-143'/>
      <parameter type-id='type-id-109'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-90'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-211'>
      <parameter type-id='type-id-143'/>
      <parameter type-id='type-id-109'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-91'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-203'>
      <parameter type-id='type-id-143'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-213'>
      <parameter type-id='type-id-152'/>
      <parameter type-id='type-id-136'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-215'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-78'/>
      <parameter type-id='type-id-145'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-157'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-217'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-78'/>
      <parameter type-id='type-id-145'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-157'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-221'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-78'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-102'/>
      <parameter type-id='type-id-75'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-219'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-78'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-92'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-229'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-108'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-140'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-90'/>
      <parameter type-id='type-id-154'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-227'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-107'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-225'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-105'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-140'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-91'/>
      <parameter type-id='type-id-154'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-223'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-104'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-231'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-233'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-156'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-239'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-112'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-237'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-100'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-235'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-241'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-85'/>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-153'/>
      <parameter type-id='type-id-93'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-243'>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-130'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-100'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-92'/>
      <parameter type-id='type-id-90'/>
      <parameter type-id='type-id-90'/>
      <parameter type-id='type-id-157'/>
      <return type-id='type-id-114'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-147'>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-130'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-90'/>
      <parameter type-id='type-id-90'/>
      <return type-id='type-id-71'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-148'>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-78'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-90'/>
      <return type-id='type-id-71'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-149'>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-78'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-91'/>
      <return type-id='type-id-71'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-150'>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-143'/>
      <return type-id='type-id-71'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-151'>
      <parameter type-id='type-id-77'/>
      <parameter type-id='type-id-74'/>
      <parameter type-id='type-id-122'/>
      <parameter type-id='type-id-74'/>
      <return type-id='type-id-71'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-245'>
      <parameter type-id='type-id-134'/>
      <return type-id='type-id-74'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-247'>
      <parameter type-id='type-id-143'/>
      <parameter type-id='type-id-109'/>
      <return type-id='type-id-74'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-249'>
      <parameter type-id='type-id-152'/>
      <return type-id='type-id-253'/>
    </function-type>
    <function-type size-in-bits='64' id='type-id-251'>
      <parameter type-id='type-id-155'/>
      <return type-id='type-id-253'/>
    </function-type>
  </abi-instr>
</abi-corpus>
