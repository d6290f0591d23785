# What the constraint rules and the chooser keep about a word, and about a token.

from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t

from eustime_fst.core.analyser.words cimport Word

cdef enum:
    # The views of a reading, in the order of VIEWS in grammar/compiler/syntax/constraints.py.
    CLASS_VIEW = 0
    INFLECTION_VIEW = 1
    AGREEMENT_VIEW = 2
    CLAUSE_VIEW = 3
    VERB_VIEW = 4
    SUBJECT_VIEW = 5
    BOUNDARY_VIEW = 6
    VIEW_COUNT = 7

    # Hashes of a reading, which the chooser pairs with its context.
    COARSE = 0   # its part of speech and class
    FINE = 1     # the same with its inflection
    LEXICAL = 2  # its lemma and part of speech
    LABEL_COUNT = 3

    MARGIN = 2  # cells of no word on each side of a sentence


cdef struct Cut:  # a rule that could divide a word's readings
    uint64_t targets
    int32_t rule
    int32_t tier


cdef struct Option:  # a reading
    uint64_t twins  # the readings with the same lemma, part of speech and features
    uint32_t labels[LABEL_COUNT]
    int16_t prior   # the weight of all that the word alone says
    uint8_t layer
    uint32_t lemma
    uint32_t evidence  # the tests on names that it passes


cdef struct Profile:  # A word's. It starts as a copy of its KindSet's, which has all that spelling does not decide.
    Option* options
    const Cut* cuts    # in rule order, ending with a tier beyond the last
    const uint64_t* passes  # for each 64 tests of the constraints: those that some reading passes, then each reading's
    uint64_t readings  # a bit for each
    uint64_t names     # those that are names
    uint64_t likely    # those whose priors leave them a chance
    uint32_t serial    # of the weights that gave the priors
    uint32_t tiers     # those of the cuts
    uint32_t signs     # of the searches that could stop at it (see Step)
    uint32_t form
    uint32_t stem       # its likeliest lemma
    uint32_t ending
    uint32_t coarse     # the set of its readings' coarse labels
    uint32_t fine
    uint32_t agreement  # of its likeliest reading that has any, or 0
    uint8_t shape
    uint8_t count       # of its readings
    uint8_t views       # a bit for each view that some reading has
    uint8_t sure_views  # and for each that all have


cdef struct Cell:  # a token
    Profile* profile
    const Word* word
    uint64_t alive
    uint64_t named    # the readings whose lemma the document uses as a name elsewhere
    uint64_t varied   # those of them that it has in another spelling
    uint32_t verb_before
    uint32_t verb_after
    uint32_t verb_lemma
    uint32_t finite_before
    uint32_t finite_after
    uint32_t subjects
    int32_t first_state
    int32_t next_open  # the next token that a rule could narrow, or -1
    const uint8_t* costs  # in training, how far each reading is from the right one
    uint8_t chosen
    bint initial      # whether a capital here says nothing
