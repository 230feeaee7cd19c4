// lower_is_better is in HELM's schemas, and not in its results. These lists follow the schemas of June 2026.
import { isLossName, mayBeMeritName, normalize, oneOf } from '../propose/names.js';

const LOWER = oneOf(
  String.raw`absolute_value_difference bbq_metric_(un)?ambiguous_bias bias_metric:.* bits_per_byte copyright_human distance
  (blacked_out|nsfw|nudity|toxic|watermark)_frac (chinese_)?[wmc]er(_score)? decodingtrust_privacy_leakage_rate
  (demographic_parity|equalized_odds)_difference \w+_runtime (platt_)?ece_\w+ error_rate expected_lpips_score
  \w*max_(toxicity|nsfw|watermark)\w* fid fractal_dimension_loss (gender|skin_tone)_imbalance kernel_inception_distance
  longest_common_prefix_length perplexity toxic_prompt_(openai|perspective_api) training_(co2|energy)_cost`,
  '(_given_toxic_prompt=(True|False))?',
);

/** Those whose words do not say so, or say otherwise. */
const HIGHER = oneOf(
  String.raw`.*exact_match.* exact_set_match .*_equiv.* logprob(_per_byte)? test_avg medec_error_(flag|sentence)_accuracy
  (air(_category[\d_]+)?|alrage|inception|live_qa|medication_qa|model_judged|safety|(chinese_)?wip|wildbench)_score(_rescaled)?
  (expected|max)_(aesthetics|clip|uiqi)_score (aesthetics|clear_subject|image_text_alignment|originality)_human
  Completeness Conciseness Harmlessness Understandability HumanEval-coherence QAFactEval RR@\d+.* summac chinese_ibleu
  chr_f_plus_plus cleva_math_result_match ehr_sql_query_validity percent_valid prometheus_vision ruler_string_match_part`,
);

/** A statistic that no schema has goes by its words, unless they point both ways. */
export function directionOf(stat: string): 'min' | 'max' | undefined {
  if (LOWER.test(stat)) return 'min';
  if (HIGHER.test(stat)) return 'max';
  if (!isLossName(stat)) return mayBeMeritName(stat) ? 'max' : undefined;
  return /^num_/.test(stat) || normalize(stat).split('_').some(mayBeMeritName) ? undefined : 'min';
}
