const int FIRST_PHASE = 0;
