# What the paper claims in each row of verify.json, written out a second time from the paper. A row
# that holds cannot show that its bound is too generous; this does. It lists the rows that differ.

def at_most(x): ["at_most", x];
def at_least(x): ["at_least", x];
def equals(x): ["equals", x];
def positive: [., 0] | max;
def sum(terms): reduce terms as $term (0; . + $term);

def claims($A; $B; $shortest; $L; $M):
    ($B * $L | log2) as $logBL | ($A | log2) as $logA | ($B | log2) as $logB | ($L | log2) as $logL
    | ([$A, $B] | min) as $fewer
    | ($A * (1 - pow(1 - 1 / $A; $B))) as $K
    | sum(range(1; $B) | $A * (1 - pow(1 - 1 / $A; .)) | . * log2 / $A) as $reuse
    | ($B * (1 + $L / pow(2; $M))) as $chunks
    | (($L - 1) * $fewer + ($B - $A | positive) * ($logA - 1)) as $twice_lower7
    | ($twice_lower7 - 2 * $B * (1 + $logL)) as $twice_lower8
    | (2 * $logBL + 3 + $B * (4 + pow(2; 1 - $M) * $L + $logL) + $chunks * (1 + $logBL)) as $variable
    | ($L / (2 * $M + 2) | floor) as $windows
    | ($A * (-$windows / pow(2; $M + 1) | exp)) as $no_anchor
    | ($A * $A * pow(2; $M + 2) + 2 * $B * $L * $no_anchor) as $upper11_alt
    | (pow(2 * $A * $L; 2) / pow(2; pow(2; $M - 2))) as $duplicate
    | (5 + 2 * $logBL) as $header
    | (pow($A; 4) * pow($L; 5) >= 2 * $B) as $is_6a
    | ($header + $B * if $is_6a then 73 + 128 * $logA + $logB + 196 * $logL
                      else 105 + 33 * $logB + 36 * $logL end) as $upper6
    | (if $is_6a then (2 * $logA + 3 * $logL | log2) + 2 else (1 + $logBL | log2) + 1 end
       | ceil) as $proofs_M
    | (1 + 7 * $B / ([($B - $A) * ($logA - 1), 1e-300] | max) + 7 * $logL / (2 * ($L - 1))) as $simplified
    | {fixed: (2 * $logBL + 3 + 3 * $B), variable: ($variable + $B * pow(2; $M + 2)),
       multi: ($header + $B * (25 + $logB + 4 * $logL + pow(2; $M + 3)) + 12 * $B * $L * $duplicate)
      }[.scheme // "fixed"] as $excess
    | {fixed: [7 * ($B + $logL), $twice_lower7], variable: [4 * $B * (1 + ($L | sqrt)) * $logBL, $twice_lower8],
       multi: [2 * $upper6, $twice_lower8]}[.scheme // "fixed"] as [$numerator, $denominator]
    | {
        distinct_blocks: equals($K),
        fixed_lower4: at_least(($L - 1) * $K),
        fixed_lower7_new: at_least(sum(range($B) | 1 - . / $A | positive)),
        fixed_lower7_jensen: at_least($reuse),
        fixed_lower7_explicit: at_least($twice_lower7 / 2),
        "fixed_excess excess exact_excess": at_most($excess),
        sync_optimum: at_most(5 * $shortest + 5),
        sync_lengths_differ: equals(1 / 2),
        "offset_edges repeats_are_known": equals(0),
        offset_drift: equals($shortest / 2),
        offset_traversed: equals(.D // 0 | (1 + ((2 * . + 1 | lgamma) - 2 * (. + 1 | lgamma) | exp) / pow(4; .)) / 2),
        "sync_all_offsets sync_aperiodic sync_enough_shifts": at_least(1 / 2),
        sync_quarter: at_most(1 / (2 * ($shortest | sqrt))),
        sync_rate: at_least($shortest * $shortest / 128),
        "three_boundary_chunks_drawn mult_upper3c": at_most(3),
        variable_upper8: at_most($chunks),
        variable_upper9: equals($L * $K),
        variable_upper10: at_most($chunks * (1 + $logBL)),
        wait_for_head: equals(pow(2; $M + 1)),
        wait_for_tail: equals(pow(2; $M + 1) - 2),
        "variable_upper11 mult_upper3a mult_upper3b mult_upper3b_true_head": at_most(pow(2; $M + 2)),
        variable_stored_again: at_most($B * pow(2; $M + 2)),
        variable_lower3a: at_most(1 + $logL),
        symbol_without_anchor: at_most($windows * (1 - pow(2; -$M - 1) | log2)),
        alphabet_without_anchor: at_most($no_anchor),
        variable_upper11_alt: at_most($upper11_alt),
        variable_upper11_alt_repaired: at_most($upper11_alt + pow(2; $M + 2)),
        variable_upper12_alt: at_most($variable + $upper11_alt),
        sync_bit_per_block: at_least($B),
        duplicate1: at_most($A * $L + $B * $logA + 1),
        chunks_from_below: at_least($B * $L / pow(2; $M) / $M),
        symbol_has_long_ends: at_least(7 / 8),
        alphabet_has_long_ends: at_least(3 / 4),
        duplicate_mcond: at_most(1 / 4),
        distinct_boundary_chunks: at_least($B / 64 / 2 / 2),
        distinct_boundary_bits: at_least($B / 256 * ([pow(2; $M - 4), $L] | min)),
        "variable_upper5 ends_cover_boundary run_covers_interior match_covers_interior": at_most(0),
        "chunk_by_chunk head_is_shared_drawn mult_upper2 head_within_pieces": at_most(0),
        worst_case_cost: at_most(12),
        "mult_upper1_sequence mult_upper1": at_most($header + $B * (8 + $logB + 3 * $logL)),
        mult_upper1_substituted:
            at_most($header + $B * (23 + $logB + 3 * $logL + pow(2; $M + 3)) + 12 * $B * $L * $duplicate),
        pieces: at_most(2),
        mult_upper3: at_most(15 + pow(2; $M + 3)),
        "duplicate_string mult_upper4": at_most($duplicate),
        mult_mcond: at_most(pow(2; $proofs_M - 1)),
        "mult_upper6 mult_upper6_excess": at_most($upper6),
        variable_lower6: at_least(($L - 1) * $K + $reuse),
        variable_lower7: at_least(($L - 1) * $K + $reuse - $B * (1 + $logL)),
        variable_lower8: at_least($twice_lower8 / 2),
        theorem: at_most(1 + $numerator / ([$denominator, 1e-300] | max)),
        "theorem1_simplifies theorem1_simplified": at_most($simplified),
        ratio_at_least_one: at_least(1),
        metric_footnote: at_most(1 + (2 + $logBL) / ($B * $L)),
        kraft: at_most(1)
    };

# Bounds that come from the exact law of K or of the sequence have no closed form.
def computed: "fixed_upper1 fixed_lower6 huffman_above_entropy huffman_within_a_bit bracket_lower " +
    "sequence_below_blocks bracket_upper variable_lower2 exact_rate" | split(" ");

.claims[] | select(.source != null and .kind != "none" and (.name | IN(computed[]) | not))
| (.source | [scan("[0-9]+") | tonumber]) as $numbers
| .name as $name
| [claims($numbers[0]; $numbers[1]; $numbers[2]; ($numbers[2] + $numbers[-1]) / 2; .M // 1)
   | to_entries[] | select(.key | split(" ") | index($name)).value][0] as [$relation, $bound]
| select($relation != .relation or (.claimed - $bound | fabs) > 1e-9 * ($bound | fabs))
| "\(.name) on \(.source): \(.relation) \(.claimed), but the paper has \($relation) \($bound)"
