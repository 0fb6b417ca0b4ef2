# For "promtool test rules": a healthy night raises nothing, and each fault raises its alert.
rule_files:
  - ../../../../examples/alerts.yml

tests:
  - name: a healthy night, with a board in standby, a telescope left out and datagrams out of order
    interval: 1m
    input_series:
      - {series: 'ticks_board_running{telescope="1"}', values: 1x10}
      - {series: 'ticks_board_time_valid{telescope="1"}', values: 1x10}
      - {series: 'ticks_board_silent{telescope="1"}', values: 0x10}
      - {series: 'ticks_board_lost_total{telescope="1"}', values: 0+20x10}
      - {series: 'ticks_board_recovered_total{telescope="1"}', values: 0+20x10}
      - {series: 'ticks_board_buffer_fill_percent{telescope="1"}', values: 1x10}
      - {series: 'ticks_board_running{telescope="2"}', values: 0x10}
      - {series: 'ticks_board_time_valid{telescope="2"}', values: 0x10}
      - {series: 'ticks_board_status_age_ms{telescope="1"}', values: 1000x10}
      - {series: 'ticks_camera_missing{telescope="1"}', values: 0x10}
      - {series: 'ticks_camera_must_reconnect{telescope="1"}', values: 0x10}
      - {series: 'up{job="ticks"}', values: 1x10}
      - {series: 'ticks_app_running', values: 1x10}
      - {series: 'ticks_app_lag_ms', values: 200x10}
      - {series: 'ticks_telescope_unproven{telescope="1"}', values: 0x9 1}
      - {series: 'ticks_app_verdicts_total', values: 0+600x10}
      - {series: 'ticks_app_keep_all_verdicts_total', values: 0+156x10}
      - {series: 'ticks_app_left_out_verdicts_total', values: 0+150x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples: []

  - name: nothing is running
    interval: 1m
    input_series:
      - {series: 'ticks_app_running', values: 0x10}
      - {series: 'up{job="ticks"}', values: 0x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="TicksConnectorMissing"}', value: 1}
          - {labels: '{alertname="TicksAppDown"}', value: 1}
          - {labels: '{alertname="TicksProgramDown"}', value: 1}

  - name: every other fault
    interval: 1m
    input_series:
      - {series: 'ticks_board_running{telescope="1"}', values: 1x10}
      - {series: 'ticks_board_time_valid{telescope="1"}', values: 0x10}
      - {series: 'ticks_board_lost_total{telescope="1"}', values: 0+20x10}
      - {series: 'ticks_board_recovered_total{telescope="1"}', values: 0x10}
      - {series: 'ticks_board_buffer_fill_percent{telescope="1"}', values: 40x10}
      - {series: 'ticks_board_silent{telescope="2"}', values: 1x10}
      - {series: 'ticks_app_running', values: 1x10}
      - {series: 'ticks_app_lag_ms', values: 9000x10}
      - {series: 'ticks_app_stalled_ms', values: 9000x10}
      - {series: 'ticks_archive_stuck', values: 1x10}
      - {series: 'ticks_board_status_age_ms{telescope="1"}', values: 0+60000x10}
      - {series: 'ticks_camera_missing{telescope="1"}', values: 1x10}
      - {series: 'ticks_camera_must_reconnect{telescope="2"}', values: 1x10}
      - {series: 'ticks_telescope_unproven{telescope="3"}', values: 1x10}
      - {series: 'ticks_app_verdicts_total', values: 0+600x10}
      - {series: 'ticks_app_keep_all_verdicts_total', values: 0+300x10}
      - {series: 'ticks_app_left_out_verdicts_total', values: 0+150x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="TicksBoardSilent"}', value: 1}
          - {labels: '{alertname="TicksTimeInvalid"}', value: 1}
          - {labels: '{alertname="TicksTriggersLost"}', value: 1}
          - {labels: '{alertname="TicksBufferFilling"}', value: 1}
          - {labels: '{alertname="TicksAppBehind"}', value: 1}
          - {labels: '{alertname="TicksArchiveBehind"}', value: 1}
          - {labels: '{alertname="TicksAppStalled"}', value: 1}
          - {labels: '{alertname="TicksConnectorStuck"}', value: 1}
          - {labels: '{alertname="TicksCameraDisconnected"}', value: 1}
          - {labels: '{alertname="TicksCameraMustReconnect"}', value: 1}
          - {labels: '{alertname="TicksTimingUnproven"}', value: 1}
          - {labels: '{alertname="TicksKeepingEverything"}', value: 1}
