"""The names that ANTLR 4.13 takes in `\\p{…}`. They are Unicode's, in lower case."""

_PLAIN = frozenset(
    """
    adlam adlm aghb ahex ahom alnum alpha alphabetic anatolian_hieroglyphs arab arabic armenian armi armn
    ascii_hex_digit avestan avst bali balinese bamu bamum basic_emoji bass bassa_vah batak batk beng bengali bhaiksuki
    bhks bidi_c bidi_control bidi_m bidi_mirrored blank bopo bopomofo brah brahmi brai braille bugi buginese buhd buhid
    c cakm canadian_aboriginal cans cari carian case_ignorable case_sensitive cased caucasian_albanian cc cf chakma cham
    changes_when_casefolded changes_when_casemapped changes_when_lowercased changes_when_nfkc_casefolded
    changes_when_titlecased changes_when_uppercased cher cherokee chorasmian chrs ci close_punctuation cn cntrl co
    common comp_ex connector_punctuation control copt coptic cpmn cprt cs cuneiform currency_symbol cwcf cwcm cwkcf cwl
    cwt cwu cypriot cypro_minoan cyrillic cyrl dash dash_punctuation decimal_number default_ignorable_code_point dep
    deprecated deseret deva devanagari di dia diacritic diak digit dives_akuru dogr dogra dsrt dupl duployan ebase ecomp
    egyp egyptian_hieroglyphs elba elbasan elym elymaic emod emoji emoji_component emoji_modifier emoji_modifier_base
    emoji_presentation emojinrk emojirk enclosing_mark ep epres ethi ethiopic ext extended_pictographic extender extpict
    final_punctuation format full_composition_exclusion geor georgian glag glagolitic gong gonm goth gothic gr_base
    gr_ext gr_link gran grantha graph grapheme_base grapheme_extend grapheme_link greek grek gujarati gujr gunjala_gondi
    gurmukhi guru han hang hangul hani hanifi_rohingya hano hanunoo hatr hatran hebr hebrew hex hex_digit hira hiragana
    hluw hmng hmnp hung hyphen id_continue id_start idc ideo ideographic ids ids_binary_operator ids_trinary_operator
    idsb idst imperial_aramaic inherited initial_punctuation inscriptional_pahlavi inscriptional_parthian ital java
    javanese join_c join_control kaithi kali kana kannada katakana kawi kayah_li khar kharoshthi khitan_small_script
    khmer khmr khoj khojki khudawadi kits knda kthi l lana lao laoo latin latn lepc lepcha letter letter_number limb
    limbu lina linb line_separator linear_a linear_b lisu ll lm lo loe logical_order_exception lower lowercase
    lowercase_letter lt lu lyci lycian lydi lydian m mahajani mahj maka makasar malayalam mand mandaic mani manichaean
    marc marchen mark masaram_gondi math math_symbol mc me medefaidrin medf meetei_mayek mend mende_kikakui merc mero
    meroitic_cursive meroitic_hieroglyphs miao mlym mn modi modifier_letter modifier_symbol mong mongolian mro mroo mtei
    mult multani myanmar mymr n nabataean nag_mundari nagm nand nandinagari narb nbat nchar nd new_tai_lue newa
    nfc_inert nfcinert nfd_inert nfdinert nfkc_inert nfkcinert nfkd_inert nfkdinert nko nkoo nl no
    noncharacter_code_point nonspacing_mark nshu number nushu nyiakeng_puachue_hmong ogam ogham ol_chiki olck
    old_hungarian old_italic old_north_arabian old_permic old_persian old_sogdian old_south_arabian old_turkic
    old_uyghur open_punctuation oriya orkh orya osage osge osma osmanya other_letter other_number other_punctuation
    other_symbol ougr p pahawh_hmong palm palmyrene paragraph_separator pat_syn pat_ws pattern_syntax
    pattern_white_space pau_cin_hau pauc pc pcm pd pe perm pf phag phags_pa phli phlp phnx phoenician pi plrd po
    prepended_concatenation_mark print private_use prti ps psalter_pahlavi punctuation qaac qaai qmark quotation_mark
    radical regional_indicator rejang rgi_emoji ri rjng rohg runic runr s samaritan samr sarb saur saurashtra sc sd
    segment_starter segstart sensitive sentence_terminal sgnw sharada shavian shaw shrd sidd siddham signwriting sind
    sinh sinhala sk sm so soft_dotted sogd sogdian sogo sora sora_sompeng soyo soyombo space space_separator
    spacing_mark sterm sund sundanese surrogate sylo syloti_nagri symbol syrc syriac tagalog tagb tagbanwa tai_le
    tai_tham tai_viet takr takri tale talu tamil taml tang tangsa tangut tavt telu telugu term terminal_punctuation tfng
    tglg thaa thaana thai tibetan tibt tifinagh tirh tirhuta titlecase_letter tnsa toto ugar ugaritic uideo unassigned
    unified_ideograph unknown upper uppercase uppercase_letter vai vaii variation_selector vith vithkuqi vs wancho wara
    warang_citi wcho white_space wspace xdigit xid_continue xid_start xidc xids xpeo xsux yezi yezidi yi yiii z
    zanabazar_square zanb zinh zl zp zs zyyy zzzz
    """.split()  # noqa: SIM905 - a name to a line would fill pages
)
"""Categories, scripts and binary properties."""
_BLOCKS = frozenset(
    """
    adlam aegean_numbers ahom alchemical alchemical_symbols alphabetic_pf alphabetic_presentation_forms
    anatolian_hieroglyphs ancient_greek_music ancient_greek_musical_notation ancient_greek_numbers ancient_symbols
    arabic arabic_ext_a arabic_ext_b arabic_ext_c arabic_extended_a arabic_extended_b arabic_extended_c arabic_math
    arabic_mathematical_alphabetic_symbols arabic_pf_a arabic_pf_b arabic_presentation_forms-a
    arabic_presentation_forms_a arabic_presentation_forms_b arabic_sup arabic_supplement armenian arrows ascii avestan
    balinese bamum bamum_sup bamum_supplement basic_latin bassa_vah batak bengali bhaiksuki block_elements bopomofo
    bopomofo_ext bopomofo_extended box_drawing brahmi braille braille_patterns buginese buhid byzantine_music
    byzantine_musical_symbols canadian_syllabics carian caucasian_albanian chakma cham cherokee cherokee_sup
    cherokee_supplement chess_symbols chorasmian cjk cjk_compat cjk_compat_forms cjk_compat_ideographs
    cjk_compat_ideographs_sup cjk_compatibility cjk_compatibility_forms cjk_compatibility_ideographs
    cjk_compatibility_ideographs_supplement cjk_ext_a cjk_ext_b cjk_ext_c cjk_ext_d cjk_ext_e cjk_ext_f cjk_ext_g
    cjk_ext_h cjk_radicals_sup cjk_radicals_supplement cjk_strokes cjk_symbols cjk_symbols_and_punctuation
    cjk_unified_ideographs cjk_unified_ideographs_extension_a cjk_unified_ideographs_extension_b
    cjk_unified_ideographs_extension_c cjk_unified_ideographs_extension_d cjk_unified_ideographs_extension_e
    cjk_unified_ideographs_extension_f cjk_unified_ideographs_extension_g cjk_unified_ideographs_extension_h
    combining_diacritical_marks combining_diacritical_marks_extended combining_diacritical_marks_for_symbols
    combining_diacritical_marks_supplement combining_half_marks combining_marks_for_symbols common_indic_number_forms
    compat_jamo control_pictures coptic coptic_epact_numbers counting_rod counting_rod_numerals cuneiform
    cuneiform_numbers cuneiform_numbers_and_punctuation currency_symbols cypriot_syllabary cypro_minoan cyrillic
    cyrillic_ext_a cyrillic_ext_b cyrillic_ext_c cyrillic_ext_d cyrillic_extended_a cyrillic_extended_b
    cyrillic_extended_c cyrillic_extended_d cyrillic_sup cyrillic_supplement cyrillic_supplementary deseret devanagari
    devanagari_ext devanagari_ext_a devanagari_extended devanagari_extended_a diacriticals diacriticals_ext
    diacriticals_for_symbols diacriticals_sup dingbats dives_akuru dogra domino domino_tiles duployan
    early_dynastic_cuneiform egyptian_hieroglyph_format_controls egyptian_hieroglyphs elbasan elymaic emoticons
    enclosed_alphanum enclosed_alphanum_sup enclosed_alphanumeric_supplement enclosed_alphanumerics enclosed_cjk
    enclosed_cjk_letters_and_months enclosed_ideographic_sup enclosed_ideographic_supplement ethiopic ethiopic_ext
    ethiopic_ext_a ethiopic_ext_b ethiopic_extended ethiopic_extended_a ethiopic_extended_b ethiopic_sup
    ethiopic_supplement general_punctuation geometric_shapes geometric_shapes_ext geometric_shapes_extended georgian
    georgian_ext georgian_extended georgian_sup georgian_supplement glagolitic glagolitic_sup glagolitic_supplement
    gothic grantha greek greek_and_coptic greek_ext greek_extended gujarati gunjala_gondi gurmukhi half_and_full_forms
    half_marks halfwidth_and_fullwidth_forms hangul hangul_compatibility_jamo hangul_jamo hangul_jamo_extended_a
    hangul_jamo_extended_b hangul_syllables hanifi_rohingya hanunoo hatran hebrew high_private_use_surrogates
    high_pu_surrogates high_surrogates hiragana idc ideographic_description_characters ideographic_symbols
    ideographic_symbols_and_punctuation imperial_aramaic indic_number_forms indic_siyaq_numbers inscriptional_pahlavi
    inscriptional_parthian ipa_ext ipa_extensions jamo jamo_ext_a jamo_ext_b javanese kaithi kaktovik_numerals
    kana_ext_a kana_ext_b kana_extended_a kana_extended_b kana_sup kana_supplement kanbun kangxi kangxi_radicals kannada
    katakana katakana_ext katakana_phonetic_extensions kawi kayah_li kharoshthi khitan_small_script khmer khmer_symbols
    khojki khudawadi lao latin_1 latin_1_sup latin_1_supplement latin_ext_a latin_ext_additional latin_ext_b latin_ext_c
    latin_ext_d latin_ext_e latin_ext_f latin_ext_g latin_extended_a latin_extended_additional latin_extended_b
    latin_extended_c latin_extended_d latin_extended_e latin_extended_f latin_extended_g lepcha letterlike_symbols limbu
    linear_a linear_b_ideograms linear_b_syllabary lisu lisu_sup lisu_supplement low_surrogates lycian lydian mahajani
    mahjong mahjong_tiles makasar malayalam mandaic manichaean marchen masaram_gondi math_alphanum math_operators
    mathematical_alphanumeric_symbols mathematical_operators mayan_numerals medefaidrin meetei_mayek meetei_mayek_ext
    meetei_mayek_extensions mende_kikakui meroitic_cursive meroitic_hieroglyphs miao misc_arrows misc_math_symbols_a
    misc_math_symbols_b misc_pictographs misc_symbols misc_technical miscellaneous_mathematical_symbols_a
    miscellaneous_mathematical_symbols_b miscellaneous_symbols miscellaneous_symbols_and_arrows
    miscellaneous_symbols_and_pictographs miscellaneous_technical modi modifier_letters modifier_tone_letters mongolian
    mongolian_sup mongolian_supplement mro multani music musical_symbols myanmar myanmar_ext_a myanmar_ext_b
    myanmar_extended_a myanmar_extended_b nabataean nag_mundari nandinagari nb new_tai_lue newa nko no_block
    number_forms nushu nyiakeng_puachue_hmong ocr ogham ol_chiki old_hungarian old_italic old_north_arabian old_permic
    old_persian old_sogdian old_south_arabian old_turkic old_uyghur optical_character_recognition oriya
    ornamental_dingbats osage osmanya ottoman_siyaq_numbers pahawh_hmong palmyrene pau_cin_hau phags_pa phaistos
    phaistos_disc phoenician phonetic_ext phonetic_ext_sup phonetic_extensions phonetic_extensions_supplement
    playing_cards private_use private_use_area psalter_pahlavi pua punctuation rejang rumi rumi_numeral_symbols runic
    samaritan saurashtra sharada shavian shorthand_format_controls siddham sinhala sinhala_archaic_numbers
    small_form_variants small_forms small_kana_ext small_kana_extension sogdian sora_sompeng soyombo
    spacing_modifier_letters specials sundanese sundanese_sup sundanese_supplement sup_arrows_a sup_arrows_b
    sup_arrows_c sup_math_operators sup_pua_a sup_pua_b sup_punctuation sup_symbols_and_pictographs super_and_sub
    superscripts_and_subscripts supplemental_arrows_a supplemental_arrows_b supplemental_arrows_c
    supplemental_mathematical_operators supplemental_punctuation supplemental_symbols_and_pictographs
    supplementary_private_use_area_a supplementary_private_use_area_b sutton_signwriting syloti_nagri
    symbols_and_pictographs_ext_a symbols_and_pictographs_extended_a symbols_for_legacy_computing syriac syriac_sup
    syriac_supplement tagalog tagbanwa tags tai_le tai_tham tai_viet tai_xuan_jing tai_xuan_jing_symbols takri tamil
    tamil_sup tamil_supplement tangsa tangut tangut_components tangut_sup tangut_supplement telugu thaana thai tibetan
    tifinagh tirhuta toto transport_and_map transport_and_map_symbols ucas ucas_ext ucas_ext_a ugaritic
    unified_canadian_aboriginal_syllabics unified_canadian_aboriginal_syllabics_extended
    unified_canadian_aboriginal_syllabics_extended_a vai variation_selectors variation_selectors_supplement vedic_ext
    vedic_extensions vertical_forms vithkuqi vs vs_sup wancho warang_citi yezidi yi_radicals yi_syllables yijing
    yijing_hexagram_symbols zanabazar_square znamenny_music znamenny_musical_notation
    """.split()  # noqa: SIM905 - a name to a line would fill pages
)
_OTHER_KEYS = frozenset(
    """
    bc bidi_class bidi_paired_bracket_type bpt canonical_combining_class ccc decomposition_type dt ea east_asian_width
    emojipresentation gcb grapheme_cluster_break hangul_syllable_type hst indic_positional_category
    indic_syllabic_category inpc insc jg joining_group joining_type jt lb lccc lead_canonical_combining_class line_break
    nfc_qc nfc_quick_check nfd_qc nfd_quick_check nfkc_qc nfkc_quick_check nfkd_qc nfkd_quick_check nt numeric_type sb
    sentence_break tccc trail_canonical_combining_class vertical_orientation vo wb word_break
    """.split()  # noqa: SIM905 - a name to a line would fill pages
)
"""What may stand before `=`, beside those that have their values listed here."""


def names_like(spelled: str) -> frozenset[str] | None:
    """None if ANTLR knows this property; else the names that could stand in place of its last word."""
    key, _, value = spelled.lower().replace("-", "_").rpartition("=")
    if key in _OTHER_KEYS or (not key and value.startswith("in") and value[2:] in _BLOCKS):
        return None
    if key not in ("", "sc", "script", "gc", "general_category", "blk", "block"):
        return frozenset()
    known = _BLOCKS if key in ("blk", "block") else _PLAIN
    return None if value in known else known
