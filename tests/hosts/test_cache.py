import pytest

from xlreliab.hosts.cache import Cache


def computed(cache, requests, size=800):
    """The requests that reached the function."""
    reached = []

    def answer(request):
        reached.append(request.decode())
        return request * size

    for request in map(str.encode, requests):
        assert cache.reply(answer, request) == request * size
    return "".join(reached)


def test_repeated_request_is_answered_once():
    assert computed(Cache(0), "abab") == "ab"


def test_reply_that_was_used_longest_ago_makes_room():
    assert computed(Cache(0, most_bytes=4500), "abcd" + "a" + "e" + "acde" + "b") == "abcdeb"


def test_huge_reply_does_not_empty_the_cache():
    cache = Cache(0, most_bytes=4500)
    computed(cache, "abcd")
    assert computed(cache, "xx", size=4000) == "xx"
    assert computed(cache, "abcd") == ""


def test_quick_reply_is_not_kept():
    assert computed(Cache(least_seconds=3600), "aa") == "aa"


def test_fault_is_not_kept():
    cache = Cache(0)
    with pytest.raises(ZeroDivisionError):
        cache.reply(lambda _: 1 / 0, b"a")
    assert computed(cache, "a") == "a"
