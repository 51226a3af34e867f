from tests.support.authenticator import Phone
from tests.support.world import codes


def test_a_code_given_twice_at_once_works_once(world):
    phone, answers = Phone(world), []
    code = phone.code(1)
    with world.before("PutObject", "deployment/council/", lambda: answers.append(phone.give(code))):
        assert codes(phone.give(code)) == ["code_used"]
    assert answers[0].status_code == 200
