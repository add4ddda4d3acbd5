package io.gatehouse.system.social;

import io.gatehouse.system.signin.SignedInUser;

/** Users whom the tests of communities share, since signing in is slow. Each test has a community of its own. */
final class Cast {
    static final SignedInUser OWNER = SignedInUser.newcomer();
    static final SignedInUser ANNA = SignedInUser.newcomer();
    static final SignedInUser BEN = SignedInUser.newcomer();

    private Cast() {}
}
