class KindTester:
    tag_names: list[str]
    test_count: int
