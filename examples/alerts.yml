# Prometheus alert rules to start from. docs/metrics.md describes the metrics.
groups:
  - name: ticks
    rules:
      - alert: TicksProgramDown
        expr: up{job="ticks"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The program at {{ $labels.instance }} does not answer.

      - alert: TicksConnectorMissing
        expr: absent(ticks_board_running)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No connector task is reporting, so triggers are being lost. Check the worker.

      - alert: TicksConnectorStuck
        expr: max by (connector) (ticks_board_status_age_ms) > 5000
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: Connector {{ $labels.connector }} is paused or cannot publish. Check its state, Kafka, its topics and the registry.

      - alert: TicksBoardSilent
        expr: ticks_board_silent == 1
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: Telescope {{ $labels.telescope }} sends nothing. Check its power, link and destination.

      - alert: TicksTimeInvalid
        expr: ticks_board_time_valid == 0 and ticks_board_running == 1
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: Telescope {{ $labels.telescope }} has no valid time. Check its White Rabbit link.

      - alert: TicksTriggersLost
        expr: increase(ticks_board_lost_total[5m]) > increase(ticks_board_recovered_total[5m])
        labels: {severity: warning}
        annotations:
          summary: Telescope {{ $labels.telescope }} has lost triggers. See "ticks tail incidents".

      - alert: TicksBufferFilling
        expr: max by (connector) (ticks_board_buffer_fill_percent) > 25
        labels: {severity: critical}
        annotations:
          summary: Connector {{ $labels.connector }} cannot publish. Check Kafka and the registry.

      - alert: TicksAppDown
        expr: absent(ticks_app_running == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No instance of the coincidence app is running, so cameras get no verdicts.

      - alert: TicksAppStalled
        expr: ticks_app_stalled_ms > 0
        labels: {severity: critical}
        annotations:
          summary: Input flows, and the app decides nothing. See "ticks tail incidents".

      - alert: TicksAppBehind
        expr: ticks_app_lag_ms > 5000
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Coincidences are over 5 s behind the boards. Check the load of app and worker.

      - alert: TicksTimingUnproven
        expr: ticks_telescope_unproven == 1
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: Showers do not confirm the timing of telescope {{ $labels.telescope }}, so cameras keep all. The dashboard gives the repair.

      - alert: TicksKeepingEverything
        # A telescope that its observation leaves out keeps all on purpose.
        expr: >
          (rate(ticks_app_keep_all_verdicts_total[5m]) - rate(ticks_app_left_out_verdicts_total[5m]))
          / (rate(ticks_app_verdicts_total[5m]) - rate(ticks_app_left_out_verdicts_total[5m])) > 0.1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over a tenth of verdicts say keep_all. See "ticks tail incidents".

      - alert: TicksCameraDisconnected
        expr: ticks_camera_missing == 1
        for: 15s
        labels: {severity: critical}
        annotations:
          summary: The camera of telescope {{ $labels.telescope }} has left the gateway, and gets no requests.

      - alert: TicksCameraMustReconnect
        expr: ticks_camera_must_reconnect == 1
        for: 15s
        labels: {severity: warning}
        annotations:
          summary: The camera of telescope {{ $labels.telescope }} is connected for an observation that has ended, and gets no requests.

      - alert: TicksArchiveBehind
        expr: ticks_archive_stuck == 1 or ticks_archive_near_retention == 1
        labels: {severity: critical}
        annotations:
          summary: The archive is stuck, or records may expire before it has them. See "ticks tail incidents".
